/* Seeded scenes with a start that is trapped, overdrawn or both, each solved by the library and by
 * the brute-force planner. The cable is one that a point robot laid, whatever gaps it took. */
#include "support/brute.h"
#include "support/plans.h"

enum { ANCHOR, START, FIRST_GOAL, GOALS = 3, POINTS = FIRST_GOAL + GOALS, MAX_DRAWS = 400 };

typedef struct duel {
    scope *scope;
    const scene *scene;
    const tether_map *map;
    tether_point points[POINTS];
    tether_request request;
    double start_cable;
    /* On the true map, and on one thicker by the tolerance. They allow the start's cable. */
    brute *brutes[2];
    table overdrawn[2]; /* the states of each that are no stop */
} duel;

static bool draw_start(duel *d, uint64_t *random) {
    tether_request r = request_for(TETHER_TASK_CONFIGURATIONS, d->points[ANCHOR], d->scene->size);
    r.goals = &d->points[START];
    r.goal_count = 1;
    const tether_goal_states *laid = must_solve(d->scope, d->map, &r)->goals[0];
    if (laid->state_count == 0) {
        return false;
    }
    const tether_state *start = laid->states[random_below(random, (int32_t)laid->state_count)];
    d->request.start = pose_on(start->tether);
    d->start_cable = start->paid_out;
    return true;
}

static tether_status way_home(const duel *d) {
    tether_request r = d->request;
    r.task = TETHER_TASK_TR;
    tether_error error;
    try_solve(d->scope, d->map, &r, &error);
    return error.status;
}

static bool open_brute(duel *d, int thick) {
    double limit = d->request.tether_length;
    /* The brute-force planner's chords still clear radius + tolerance. */
    brute_setting setting = {d->points, POINTS, fmax(limit, d->start_cable + 1e-3),
                             d->request.robot_radius * (thick ? 1.06 : 1),
                             &d->request.start.tether};
    brute *b = d->brutes[thick] = brute_open(d->scope, d->scene, setting);
    for (int point = FIRST_GOAL; b && point < POINTS; point++) {
        heap states = {0};
        for (int count = brute_states(b, point, &states); count > 0; count--) {
            heap_entry state = heap_pop(&states);
            if (state.key > limit) {
                table_put(d->scope, &d->overdrawn[thick], brute_key(point, state.item), 0);
            }
        }
    }
    return b;
}

static bool draw_duel(duel *d, double radius, bool is_trapped, bool is_overdrawn,
                      uint64_t *random) {
    d->scene = keep_scene(d->scope, random_below(random, 2) ? scene_random(random, 5)
                                                            : scene_lattice(random, 5));
    d->map = keep_map(d->scope, scene_map(d->scene));
    radius *= d->scene->size;
    for (int i = 0; i < POINTS; i++) {
        d->points[i] = scene_point(d->scene, random, 1.1 * radius + 1e-2);
    }
    d->request = request_for(TETHER_TASK_TMV, d->points[ANCHOR], 0);
    if (!draw_start(d, random)) {
        return false;
    }
    d->request.robot_radius = radius;
    d->request.snap = 0.1 * d->scene->size;
    d->request.tether_length =
        d->start_cable + random_unit(random) * d->scene->size * (is_overdrawn ? -0.1 : 0.5);
    d->request.goals = d->points + FIRST_GOAL;
    d->request.goal_count = GOALS;
    return d->start_cable > d->request.snap &&
           way_home(d) == (is_trapped ? TETHER_CABLE_TRAPPED : TETHER_OK) && open_brute(d, 0) &&
           open_brute(d, 1);
}

static double optimum(const duel *d, int thick, brute_task task) {
    task.start_point = START;
    task.start_word = brute_follow(d->brutes[thick], 0, d->request.start.tether);
    task.barred = &d->overdrawn[thick];
    return brute_solve(d->brutes[thick], task);
}

/* Only the first leg may have more cable than the limit, and then no more than the start. */
static void follow_cable(const duel *d, const tether_result *plan) {
    brute *b = d->brutes[0];
    int word = brute_follow(b, 0, d->request.start.tether);
    double limit = d->request.tether_length, most = fmax(limit, d->start_cable);
    ck_assert_double_le(plan->max_paid_out, most + 1e-5);
    for (size_t i = 0; i < plan->leg_count; i++, most = limit) {
        tether_line path = plan->legs[i]->path;
        for (size_t k = 1; k < path.count; k++) {
            word = brute_follow(b, word, (tether_line){path.points + k - 1, 2});
            ck_assert_double_le(brute_cable(b, path.points[k], word), most + BRUTE_NOISE);
            ck_assert_double_ge(scene_clearance(d->scene, path.points[k - 1], path.points[k]),
                                d->request.robot_radius - 1e-6);
        }
        ck_assert_int_eq(word, brute_follow(b, 0, plan->legs[i]->end->tether));
        ck_assert_double_le(plan->legs[i]->end->paid_out, limit);
    }
}

static void compare_plan(const duel *d, tether_task task) {
    tether_request r = d->request;
    r.task = task;
    r.goal_count = task == TETHER_TASK_TP ? 1 : GOALS;
    r.finish = TETHER_FINISH_LAST_GOAL;
    brute_task wanted = {.end_point = -1,
                         .first_goal = FIRST_GOAL,
                         .goal_count = (int)r.goal_count,
                         .ordered = task == TETHER_TASK_TMV};
    double least = optimum(d, 0, wanted), most = optimum(d, 1, wanted);
    tether_error error;
    const tether_result *plans[2] = {try_solve(d->scope, d->map, &r, &error)};
    if (error.status != TETHER_OK) {
        ck_assert(error.status == TETHER_UNREACHABLE || error.status == TETHER_CABLE_TRAPPED);
        ck_assert_double_eq(most, INFINITY);
        return;
    }
    ck_assert(plans[0]->optimal);
    r.time_limit_ms = 1000;
    plans[1] = solve_unlisted(d->scope, d->map, &r);
    for (int i = 0; i < 2; i++) {
        follow_cable(d, plans[i]);
        ck_assert_double_ge(plans[i]->length, least - BRUTE_NOISE);
        ck_assert_double_le(plans[i]->lower_bound, most + BRUTE_NOISE);
    }
}

static int stops_at(const duel *d, int thick, int point, double margin) {
    heap states = {0};
    int count = 0;
    for (int left = brute_states(d->brutes[thick], point, &states); left > 0; left--) {
        count += heap_pop(&states).key <= d->request.tether_length + margin;
    }
    return count;
}

static void compare_states_and_reach(const duel *d) {
    tether_request r = d->request;
    r.task = TETHER_TASK_CONFIGURATIONS;
    r.limit = 100000;
    const tether_result *listed = must_solve(d->scope, d->map, &r);
    r.task = TETHER_TASK_REACH;
    const tether_result *reach = must_solve(d->scope, d->map, &r);
    for (int point = FIRST_GOAL; point < POINTS; point++) {
        const tether_goal_states *states = listed->goals[point - FIRST_GOAL];
        int most = stops_at(d, 0, point, BRUTE_NOISE),
            least = stops_at(d, 1, point, -5 * BRUTE_NOISE);
        ck_assert(states->complete);
        ck_assert_int_le(states->count, most);
        ck_assert_int_ge(states->count, least);
        ck_assert(is_in_result(reach, d->points[point]) ? most > 0 : least == 0);
    }
}

/* With too short a cable, the refusal names the least of the states that a longer one has. */
static void compare_required_length(const duel *d) {
    heap states[2] = {{0}, {0}};
    brute_states(d->brutes[0], FIRST_GOAL, &states[0]);
    brute_states(d->brutes[1], FIRST_GOAL, &states[1]);
    tether_request r = d->request;
    r.tether_length = fmin(heap_least(&states[0]) - 0.1, d->start_cable);
    if (states[1].count > 0 && r.tether_length > 0) {
        r.snap = d->start_cable;
        r.skip_unreachable = true;
        r.finish = TETHER_FINISH_LAST_GOAL;
        r.goal_count = 1;
        double required = must_solve(d->scope, d->map, &r)->skipped[0]->required_tether_length;
        ck_assert_double_ge(required, heap_least(&states[0]) - BRUTE_NOISE);
        ck_assert_double_le(required, heap_least(&states[1]) + BRUTE_NOISE);
    }
}

static void assert_required_length_is_enough_without_crossings(const duel *d) {
    tether_request r = d->request;
    r.tether_length = d->start_cable;
    r.allow_self_crossing = false;
    r.skip_unreachable = true;
    r.finish = TETHER_FINISH_LAST_GOAL;
    r.goal_count = 1;
    const tether_result *plan = must_solve(d->scope, d->map, &r);
    if (plan->skipped_count > 0 && plan->skipped[0]->reason == TETHER_REASON_TETHER_TOO_SHORT) {
        r.tether_length = plan->skipped[0]->required_tether_length;
        ck_assert_uint_eq(must_solve(d->scope, d->map, &r)->skipped_count, 0);
    }
}

static void assert_sufficient_radius_passes(const duel *d) {
    tether_request r = d->request;
    r.task = TETHER_TASK_TR;
    r.explain_refusals = true;
    tether_error error;
    r.robot_radius = try_solve(d->scope, d->map, &r, &error)->sufficient_robot_radius;
    ck_assert_double_gt(r.robot_radius, 0);
    must_solve(d->scope, d->map, &r);
}

static void compare(scope *s, double radius, bool is_trapped, bool is_overdrawn, uint64_t *random) {
    duel d = {.scope = s};
    for (int draws = 0; !draw_duel(&d, radius, is_trapped, is_overdrawn, random); draws++) {
        ck_assert_int_lt(draws, MAX_DRAWS);
        d = (duel){.scope = s};
    }
    brute_task home = {.end_point = ANCHOR, .end_word = 0};
    ck_assert(is_trapped ? optimum(&d, 1, home) == INFINITY : optimum(&d, 0, home) < INFINITY);
    compare_plan(&d, TETHER_TASK_TP);
    compare_plan(&d, TETHER_TASK_TMV);
    compare_plan(&d, TETHER_TASK_TTSP);
    compare_states_and_reach(&d);
    compare_required_length(&d);
    if (is_trapped) {
        assert_required_length_is_enough_without_crossings(&d);
        assert_sufficient_radius_passes(&d);
    }
}

SCOPED_TEST(an_overdrawn_point) {
    compare(s, 0, false, true, random);
}

SCOPED_TEST(an_overdrawn_disc) {
    compare(s, 0.03, false, true, random);
}

SCOPED_TEST(a_trapped_disc) {
    compare(s, 0.04, true, false, random);
}

SCOPED_TEST(a_trapped_and_overdrawn_disc) {
    compare(s, 0.04, true, true, random);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_overdrawn_point, 0, seeds(20));
    tcase_add_loop_test(tests, an_overdrawn_disc, 0, seeds(20));
    tcase_add_loop_test(tests, a_trapped_disc, 0, seeds(40));
    tcase_add_loop_test(tests, a_trapped_and_overdrawn_disc, 0, seeds(10));
}
