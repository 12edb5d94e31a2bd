/* Seeded scenes with keep-out zones, protected obstacles and a wrap limit, each alone and all
 * together, solved by the library and by the brute-force planner. The start's cable is laid without
 * the zones, so it may lie across them. */
#include "support/brute.h"
#include "support/clock.h"
#include "support/sweeps.h"
#include "support/zones.h"

#include <float.h>

enum { START = 1, FIRST_GOAL, GOALS = 3, POINTS = FIRST_GOAL + GOALS };

enum { ZONES = 1, PROTECTED = 2, WRAP = 4, REACH_SAMPLES = 40 };

typedef struct duel {
    scope *scope;
    uint64_t *random;
    int kinds; /* of rule */
    zoned_scene where;
    brute_rules rules;
    tether_point points[POINTS]; /* the anchor, the start and the goals */
    tether_request request;
    /* The same for a point; for a disc, the true scene and one thicker by the tolerance. */
    brute *thin, *thick;
} duel;

static brute *open_brute(const duel *d, double radius, double tether_length, double wrap_limit) {
    brute_rules *rules = scope_copy(d->scope, &d->rules, 1, sizeof *rules);
    rules->wrap_limit = wrap_limit;
    return brute_open_zoned(
        d->scope, d->where.floor, d->where.whole, rules,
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

/* The first obstacles are protected. Those in general position then need not be in the map. */
static void draw_rules(duel *d) {
    scene rest = *d->where.floor;
    d->rules = (brute_rules){DBL_MAX, rest};
    int count = d->rules.protected_part.count = d->kinds & PROTECTED ? 1 + rest.count / 5 : 0;
    tether_shape *shapes = NEW(d->scope, tether_shape, count);
    for (int i = 0; i < count; i++, rest.obstacles++, rest.count--) {
        shapes[i] = (tether_shape){
            TETHER_SHAPE_RING, .points = {rest.obstacles->corners, (size_t)rest.obstacles->count}};
    }
    d->request.protected_shapes = shapes;
    d->request.protected_count = (size_t)count;
    if (count > 0 && !rest.on_lattice) {
        d->where.map = keep_map(d->scope, scene_map(&rest));
    }
    if (d->kinds & WRAP) {
        d->request.wrap_limit = d->rules.wrap_limit = 3 * pow(random_unit(d->random), 1.5) + 0.01;
    }
}

static bool draw_duel(duel *d, scene drawn, double radius) {
    d->where = scene_with_zones(d->scope, drawn,
                                d->kinds == ZONES  ? drawn.count / 2
                                : d->kinds & ZONES ? drawn.count / 3
                                                   : 0);
    for (int i = 0; i < POINTS; i++) {
        d->points[i] = scene_point(d->where.whole, d->random, 1.1 * radius + 1e-2);
    }
    d->request = request_for(TETHER_TASK_TP, d->points[0],
                             drawn.size * (0.5 + 0.7 * random_unit(d->random)));
    d->request.robot_radius = radius;
    d->request.time_limit_ms = 1000;
    request_zones(&d->request, &d->where);
    draw_rules(d);
    const tether_state *start = draw_state(d, START);
    if (!start) {
        return false;
    }
    d->request.start = pose_on(start->tether);
    d->request.goals = d->points + FIRST_GOAL;
    d->request.goal_count = GOALS;
    d->thin = open_brute(d, radius, d->request.tether_length, d->rules.wrap_limit);
    /* Its chords still clear radius + tolerance. */
    d->thick = radius > 0
                   ? open_brute(d, 1.06 * radius, d->request.tether_length, d->rules.wrap_limit)
                   : d->thin;
    return true;
}

static int count_states(const brute *b, int point) {
    return brute_states(b, point, &(heap){0});
}

/* On a lattice, a goal may lie on the very edge of what a protected corner hides. */
static bool is_near_reach(const tether_result *reach, tether_point p) {
    for (int i = 0; i < 8; i++) {
        tether_point near = {p.x + 5e-3 * cos(i * M_PI / 4), p.y + 5e-3 * sin(i * M_PI / 4)};
        if (is_in_result(reach, near)) {
            return true;
        }
    }
    return false;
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
        ck_assert(is_in_result(reach, r.goals[i]) ? most > 0
                                                  : least == 0 || is_near_reach(reach, r.goals[i]));
    }
}

/* The searches for a goal and the spread of a reach share no pruning. */
static void compare_reach_with_goals(const duel *d) {
    tether_request r = d->request;
    tether_point points[REACH_SAMPLES];
    for (int i = 0; i < REACH_SAMPLES; i++) {
        scene anywhere = *d->where.whole;
        anywhere.on_lattice = false;
        points[i] = scene_point(&anywhere, d->random, 1.1 * r.robot_radius + 1e-2);
    }
    r.task = TETHER_TASK_REACH;
    const tether_result *reach = must_solve(d->scope, d->where.map, &r);
    r.task = TETHER_TASK_CONFIGURATIONS;
    r.goals = points;
    r.goal_count = REACH_SAMPLES;
    const tether_result *listed = must_solve(d->scope, d->where.map, &r);
    int missed = 0;
    for (int i = 0; i < REACH_SAMPLES; i++) {
        bool is_in = is_in_result(reach, points[i]);
        ck_assert(!is_in || listed->goals[i]->count > 0);
        missed += !is_in && listed->goals[i]->count > 0;
    }
    ck_assert_int_le(missed, 1); /* in the margin between a chord and its arc */
}

static void follow_cable(const duel *d, const tether_result *plan) {
    int word = brute_follow(d->thin, 0, plan->start->tether);
    double most_wrap = plan->start->wrap;
    for (size_t k = 1; k < plan->path.count; k++) {
        word = brute_follow(d->thin, word, (tether_line){plan->path.points + k - 1, 2});
        ck_assert_double_le(brute_cable(d->thin, plan->path.points[k], word),
                            plan->max_paid_out + BRUTE_NOISE);
        most_wrap = fmax(most_wrap, brute_wrap(d->thin, plan->path.points[k], word));
    }
    ck_assert_double_eq_tol(most_wrap, plan->max_wrap, BRUTE_NOISE);
    ck_assert_double_le(plan->max_wrap, d->rules.wrap_limit);
    ck_assert_double_eq_tol(brute_wrap(d->thin, plan->end->position, word), plan->end->wrap,
                            BRUTE_NOISE);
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
    if (goal->reason != TETHER_REASON_TETHER_TOO_SHORT || goal->required_wrap_limit > 0 ||
        required > 1.3 * d->where.floor->size) {
        return;
    }
    brute *shorter = open_brute(d, 1.06 * r.robot_radius, required - 0.1 * r.robot_radius - 0.01,
                                d->rules.wrap_limit);
    ck_assert_int_eq(count_states(shorter, FIRST_GOAL), 0);
    r.tether_length = required + 1e-5;
    must_solve(d->scope, d->where.map, &r);
}

/* The same for the wrap limit, which among zones comes from a short bisection. */
static void check_required_wrap(const duel *d, tether_request r, const tether_skipped *goal) {
    double required = goal->required_wrap_limit;
    if (required == 0) {
        ck_assert_int_ne(goal->reason, TETHER_REASON_TOO_MUCH_WRAP);
        double any = DBL_MAX;
        ck_assert_int_eq(
            count_states(open_brute(d, 1.06 * r.robot_radius, r.tether_length, any), FIRST_GOAL),
            0);
        return;
    }
    ck_assert_double_gt(required, r.wrap_limit);
    if (goal->reason == TETHER_REASON_TOO_MUCH_WRAP) {
        brute *tighter = open_brute(d, 1.06 * r.robot_radius, r.tether_length, required - 0.02);
        ck_assert_int_eq(count_states(tighter, FIRST_GOAL), 0);
    } else if (d->kinds & ZONES) {
        return; /* both limits are then those without the zones */
    }
    r.wrap_limit = required;
    r.tether_length = fmax(r.tether_length, goal->required_tether_length + 1e-5);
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
            check_required_wrap(d, r, plan->skipped[0]);
            ck_assert(!plan->skipped[0]->unproven || d->kinds & ZONES);
        }
        return;
    }
    assert_valid(d, &r, plan);
    ck_assert_double_ge(plan->length, least - BRUTE_NOISE);
    ck_assert_double_le(plan->lower_bound, most + BRUTE_NOISE);
    ck_assert_msg(plan->optimal, "task %d: %g over %g", r.task, plan->length, plan->lower_bound);
    if (r.task != TETHER_TASK_TR && r.task != TETHER_TASK_TP && !(d->kinds & ZONES)) {
        const tether_result *unlisted = solve_unlisted(d->scope, d->where.map, &r);
        clock_jump_after(0, 0);
        assert_valid(d, &r, unlisted);
        ck_assert_double_le(unlisted->lower_bound, plan->length + BRUTE_NOISE);
    }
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
    static const int KINDS[] = {ZONES, PROTECTED, WRAP, ZONES | PROTECTED | WRAP};
    duel d = {.scope = s, .random = random, .kinds = KINDS[random_below(random, COUNT(KINDS))]};
    clock_jump_after(0, 0);
    while (!draw_duel(&d, draw(random, d.kinds & ZONES ? count : 3 * count / 4), radius)) {
    }
    compare_states_and_reach(&d);
    if (!(d.kinds & ZONES)) {
        compare_reach_with_goals(&d);
    }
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
    tcase_add_loop_test(tests, point_among_random_polygons, 0, seeds(300));
    tcase_add_loop_test(tests, point_on_a_lattice, 0, seeds(400));
    tcase_add_loop_test(tests, disc_among_random_polygons, 0, seeds(80));
    tcase_add_loop_test(tests, disc_among_cells, 0, seeds(80));
}
