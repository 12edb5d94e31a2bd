/* Seeded scenes with keep-out zones, each solved by the library and by the brute-force planner. The
 * start's cable is laid without the zones, so it may lie across them. */
#include "support/brute.h"
#include "support/clock.h"
#include "support/sweeps.h"
#include "support/zones.h"

enum { START = 1, FIRST_GOAL, GOALS = 3, POINTS = FIRST_GOAL + GOALS };

typedef struct duel {
    scope *scope;
    uint64_t *random;
    zoned_scene where;
    tether_point points[POINTS]; /* the anchor, the start and the goals */
    tether_request request;
    /* The same for a point; for a disc, the true scene and one thicker by the tolerance. */
    brute *thin, *thick;
} duel;

static brute *open_brute(const duel *d, double radius, double tether_length) {
    return brute_open_zoned(
        d->scope, d->where.floor, d->where.whole,
        (brute_setting){d->points, POINTS, tether_length, radius, &d->request.start.tether});
}

/* Any state that the point has without the zones, or NULL. */
static const tether_state *draw_state(const duel *d, int point) {
    tether_request r = d->request;
    r.task = TETHER_TASK_CONFIGURATIONS;
    r.keep_out_count = 0;
    r.goals = &d->points[point];
    r.goal_count = 1;
    r.limit = 4;
    const tether_goal_states *listed = must_solve(d->scope, d->where.map, &r)->goals[0];
    return listed->state_count ? listed->states[random_below(d->random, (int)listed->state_count)]
                               : NULL;
}

static bool draw_duel(duel *d, scene drawn, double radius) {
    d->where = scene_with_zones(d->scope, drawn, drawn.count / 2);
    for (int i = 0; i < POINTS; i++) {
        d->points[i] = scene_point(d->where.whole, d->random, 1.1 * radius + 1e-2);
    }
    d->request = request_for(TETHER_TASK_TP, d->points[0],
                             drawn.size * (0.5 + 0.7 * random_unit(d->random)));
    d->request.robot_radius = radius;
    d->request.time_limit_ms = 1000;
    request_zones(&d->request, &d->where);
    const tether_state *start = draw_state(d, START);
    if (!start) {
        return false;
    }
    d->request.start = pose_on(start->tether);
    d->request.goals = d->points + FIRST_GOAL;
    d->request.goal_count = GOALS;
    d->thin = open_brute(d, radius, d->request.tether_length);
    /* Its chords still clear radius + tolerance. */
    d->thick = radius > 0 ? open_brute(d, 1.06 * radius, d->request.tether_length) : d->thin;
    return true;
}

static int count_states(const brute *b, int point) {
    return brute_states(b, point, &(heap){0});
}

static void compare_states_and_reach(const duel *d) {
    tether_request r = d->request;
    r.task = TETHER_TASK_CONFIGURATIONS;
    r.limit = 100000;
    const tether_result *listed = must_solve(d->scope, d->where.map, &r);
    r.task = TETHER_TASK_REACH;
    const tether_result *reach = must_solve(d->scope, d->where.map, &r);
    for (int i = 0; i < GOALS; i++) {
        int most = count_states(d->thin, FIRST_GOAL + i);
        int least = count_states(d->thick, FIRST_GOAL + i);
        ck_assert(listed->goals[i]->complete);
        ck_assert_int_le(listed->goals[i]->count, most);
        ck_assert_int_ge(listed->goals[i]->count, least);
        ck_assert(is_in_polygons(reach->polygons, reach->polygon_count, r.goals[i]) ? most > 0
                                                                                    : least == 0);
    }
}

static void follow_cable(const duel *d, const tether_result *plan) {
    int word = brute_follow(d->thin, 0, plan->start->tether);
    for (size_t k = 1; k < plan->path.count; k++) {
        word = brute_follow(d->thin, word, (tether_line){plan->path.points + k - 1, 2});
        ck_assert_double_le(brute_cable(d->thin, plan->path.points[k], word),
                            plan->max_paid_out + BRUTE_NOISE);
    }
    ck_assert_int_eq(word, brute_follow(d->thin, 0, plan->end->tether));
}

static void assert_valid(const duel *d, const tether_request *r, const tether_result *plan) {
    assert_sound_plan(d->where.whole, r, plan);
    follow_cable(d, plan);
    assert_drivable(d->scope, d->where.map, r, plan);
}

/* The cable that a refusal names is enough, and a little less is not. */
static void check_required_length(const duel *d, tether_request r, const tether_skipped *goal) {
    double required = goal->required_tether_length;
    if (goal->reason != TETHER_REASON_TETHER_TOO_SHORT || required > 1.3 * d->where.floor->size) {
        return;
    }
    brute *shorter = open_brute(d, 1.06 * r.robot_radius, required - 0.1 * r.robot_radius - 0.01);
    ck_assert_int_eq(count_states(shorter, FIRST_GOAL), 0);
    r.tether_length = required + 1e-5;
    must_solve(d->scope, d->where.map, &r);
}

static double optimum(brute *b, const tether_request *r, brute_task task, const tether_line *end) {
    task.start_point = START;
    task.start_word = brute_follow(b, 0, r->start.tether);
    task.end_word = end ? brute_follow(b, 0, *end) : -1;
    return brute_solve(b, task);
}

static void compare_plan(const duel *d, tether_request r, brute_task task, const tether_line *end) {
    double least = optimum(d->thin, &r, task, end), most = optimum(d->thick, &r, task, end);
    tether_error error;
    const tether_result *plan = try_solve(d->scope, d->where.map, &r, &error);
    if (error.status != TETHER_OK) {
        ck_assert_msg(error.status == TETHER_UNREACHABLE && most == INFINITY, "%s", error.detail);
        if (r.task == TETHER_TASK_TP) {
            check_required_length(d, r, plan->skipped[0]);
        }
        return;
    }
    assert_valid(d, &r, plan);
    ck_assert_double_ge(plan->length, least - BRUTE_NOISE);
    ck_assert_double_le(plan->lower_bound, most + BRUTE_NOISE);
    ck_assert_msg(plan->optimal, "task %d: %g over %g", r.task, plan->length, plan->lower_bound);
    r.preferred_clearance = r.robot_radius + d->where.floor->size / 20;
    assert_valid(d, &r, must_solve(d->scope, d->where.map, &r));
}

static void compare_plans(const duel *d) {
    tether_request r = d->request;
    r.goal_count = 1;
    compare_plan(d, r, (brute_task){.end_point = FIRST_GOAL}, NULL);
    const tether_state *target = draw_state(d, FIRST_GOAL);
    if (target) {
        r.task = TETHER_TASK_TR;
        r.target = pose_on(target->tether);
        compare_plan(d, r, (brute_task){.end_point = FIRST_GOAL}, &target->tether);
    }
    r.goal_count = GOALS;
    const tether_line home = {d->points, 1};
    for (int ordered = 0; ordered < 2; ordered++) {
        r.task = ordered ? TETHER_TASK_TMV : TETHER_TASK_TTSP;
        r.finish = (tether_finish)random_below(d->random, 3);
        const int ends[] = {0, START, -1};
        const tether_line *lines[] = {&home, &r.start.tether, NULL};
        compare_plan(d, r,
                     (brute_task){.end_point = ends[r.finish],
                                  .first_goal = FIRST_GOAL,
                                  .goal_count = GOALS,
                                  .ordered = ordered},
                     lines[r.finish]);
    }
}

static void fight(scope *s, uint64_t *random, scene (*draw)(uint64_t *, int), int count,
                  double radius) {
    duel d = {.scope = s, .random = random};
    clock_jump_after(0, 0);
    while (!draw_duel(&d, draw(random, count), radius)) {
    }
    compare_states_and_reach(&d);
    compare_plans(&d);
    clock_restore();
}

SCOPED_TEST(point_among_random_polygons) {
    fight(s, random, scene_random, 12, 0);
}

SCOPED_TEST(point_on_a_lattice) {
    fight(s, random, scene_lattice, 14, 0);
}

SCOPED_TEST(disc_among_random_polygons) {
    fight(s, random, scene_random, 8, 1 + 3 * random_unit(random));
}

SCOPED_TEST(disc_among_cells) {
    fight(s, random, scene_cells, 8, 0.1 + 0.5 * random_unit(random));
}

void add_tests(TCase *tests) {
    int scale = test_scale();
    tcase_add_loop_test(tests, point_among_random_polygons, 0, 100 * scale);
    tcase_add_loop_test(tests, point_on_a_lattice, 0, 150 * scale);
    tcase_add_loop_test(tests, disc_among_random_polygons, 0, 25 * scale);
    tcase_add_loop_test(tests, disc_among_cells, 0, 25 * scale);
}
