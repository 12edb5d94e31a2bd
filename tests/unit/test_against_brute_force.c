/* Seeded scenes, each solved by the library and by the brute-force planner. */
#include "support/bounds.h"
#include "support/brute.h"
#include "support/clock.h"
#include "support/plans.h"

enum { GOALS = 3, START_POINT = 1 + GOALS, POINTS = 2 + GOALS, MAX_DRAWS = 50 };

typedef struct duel {
    scope *scope;
    uint64_t *random;
    const scene *scene;
    const tether_map *map;
    tether_point points[POINTS]; /* the anchor, the goals, and where the robot starts */
    tether_request request;
    const tether_result *states;
    /* The same for a point; for a disc, the true map and one thicker by the tolerance. */
    brute *thin, *thick;
    bool is_cut_short;
    table crossing[2]; /* the states of each whose cables cross themselves */
} duel;

static bool every_point_has_a_state(const duel *d) {
    heap unused = {0};
    for (int point = 1; point < POINTS; point++) {
        if (brute_states(d->thick, point, &unused) == 0) {
            return false;
        }
    }
    return true;
}

static bool draw_duel(duel *d, scene drawn, double radius, uint64_t *random) {
    d->scene = keep_scene(d->scope, drawn);
    d->map = keep_map(d->scope, scene_map(d->scene));
    for (int i = 0; i < POINTS; i++) {
        d->points[i] = scene_point(d->scene, random, 1.1 * radius);
    }
    double length = drawn.size * (0.8 + 0.6 * random_unit(random));
    d->request = request_for(TETHER_TASK_CONFIGURATIONS, d->points[0], length);
    d->request.robot_radius = radius;
    d->request.goals = d->points + 1;
    d->request.goal_count = POINTS - 1;
    d->request.limit = 100000;
    brute_setting setting = {d->points, POINTS, length, radius, NULL};
    d->thick = d->thin = brute_open(d->scope, d->scene, setting);
    if (radius > 0) {
        setting.radius = 1.06 * radius; /* its chords still clear radius + tolerance */
        d->thick = brute_open(d->scope, d->scene, setting);
    }
    if (!d->thick || !every_point_has_a_state(d)) {
        return false;
    }
    d->states = must_solve(d->scope, d->map, &d->request);
    return !has_warning(d->states, "ambiguous_point");
}

static double side(tether_point a, tether_point b, tether_point p) {
    return (b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x);
}

/* Where no two strands touch, a cable crosses itself exactly if two of its segments do. */
static void check_crossing_flag(const tether_state *state) {
    const tether_point *p = state->tether.points;
    bool crosses = false, touches = false;
    for (size_t i = 1; i < state->tether.count; i++) {
        for (size_t k = i + 2; k < state->tether.count; k++) {
            double a = side(p[i - 1], p[i], p[k - 1]) * side(p[i - 1], p[i], p[k]);
            double b = side(p[k - 1], p[k], p[i - 1]) * side(p[k - 1], p[k], p[i]);
            crosses |= a < -1e-6 && b < -1e-6;
            touches |= a < 1e-6 && b < 1e-6;
        }
    }
    ck_assert(crosses ? state->self_crossing : touches || !state->self_crossing);
}

static void note_crossings(duel *d, int point) {
    const tether_goal_states *listed = d->states->goals[point - 1];
    for (size_t i = 0; i < listed->count; i++) {
        check_crossing_flag(listed->states[i]);
        for (int k = 0; k < 2 && listed->states[i]->self_crossing; k++) {
            int word = brute_follow(k ? d->thick : d->thin, 0, listed->states[i]->tether);
            table_put(d->scope, &d->crossing[k], brute_key(point, word), 0);
        }
    }
}

static void compare_states(const duel *d, int point) {
    const tether_goal_states *listed = d->states->goals[point - 1];
    heap thin = {0}, thick = {0};
    ck_assert(listed->complete);
    ck_assert_int_le(listed->count, brute_states(d->thin, point, &thin));
    ck_assert_int_ge(listed->count, brute_states(d->thick, point, &thick));
    for (size_t i = 0; i < listed->count; i++) {
        const tether_state *state = listed->states[i];
        int word = brute_follow(d->thin, 0, state->tether);
        ck_assert_double_eq_tol(state->paid_out, brute_cable(d->thin, state->position, word),
                                BRUTE_NOISE);
        ck_assert_double_ge(state->paid_out, heap_pop(&thin).key - BRUTE_NOISE);
        ck_assert_double_le(state->paid_out,
                            thick.count ? heap_pop(&thick).key + BRUTE_NOISE : INFINITY);
    }
}

/* The paper's corollary: a leg needs no more cable than its ends. A disc's polygonal arcs may add
 * up to the tolerance, but never pass the limit. */
static void follow_cable(const duel *d, const tether_result *plan) {
    int word = brute_follow(d->thin, 0, plan->start->tether);
    double before = plan->start->paid_out;
    for (size_t i = 0; i < plan->leg_count; i++) {
        const tether_leg *leg = plan->legs[i];
        double most = fmin(fmax(before, leg->end->paid_out) + d->request.robot_radius / 20,
                           plan->max_paid_out);
        for (size_t k = 1; k < leg->path.count; k++) {
            word = brute_follow(d->thin, word, (tether_line){leg->path.points + k - 1, 2});
            ck_assert_double_le(brute_cable(d->thin, leg->path.points[k], word),
                                most + BRUTE_NOISE);
        }
        ck_assert_int_eq(word, brute_follow(d->thin, 0, leg->end->tether));
        before = leg->end->paid_out;
    }
}

static void check_plan(const duel *d, const tether_request *request, const tether_result *plan,
                       const double optimum[2]) {
    assert_sound_plan(d->scene, request, plan);
    follow_cable(d, plan);
    assert_same_line(plan->start->tether, request->start.tether);
    ck_assert_double_ge(plan->length, optimum[0] - BRUTE_NOISE);
    ck_assert_double_le(plan->lower_bound, optimum[1] + BRUTE_NOISE);
}

/* Wherever the clock stops a search, its plan is valid and its bound true. */
static void cut_short(const duel *d, tether_request request, const double optimum[2]) {
    for (int readings = 0; readings < 3000; readings += 1 + readings / 2) {
        request.time_limit_ms = 1000;
        clock_jump_after(readings, 1000 * (0.4 + 0.2 * (readings % 4)));
        const tether_result *plan = readings % 3 ? solve_unlisted(d->scope, d->map, &request)
                                                 : must_solve(d->scope, d->map, &request);
        clock_restore();
        check_plan(d, &request, plan, optimum);
    }
}

static void compare_plan(const duel *d, const tether_request *request, int end_point,
                         tether_line end_tether) {
    double optimum[2];
    for (int i = 0; i < 2; i++) {
        brute *b = i ? d->thick : d->thin;
        optimum[i] = brute_solve(
            b, (brute_task){
                   START_POINT, brute_follow(b, 0, request->start.tether), end_point,
                   request->target.kind == TETHER_POSE_POINT ? -1 : brute_follow(b, 0, end_tether),
                   1, (int)request->goal_count, request->task != TETHER_TASK_TTSP,
                   request->allow_self_crossing ? NULL : &d->crossing[i]});
    }
    const tether_result *plan = must_solve(d->scope, d->map, request);
    check_plan(d, request, plan, optimum);
    ck_assert(plan->optimal);
    if (d->is_cut_short && request->task != TETHER_TASK_TR) {
        cut_short(d, *request, optimum);
    }
    bool is_tour = request->task == TETHER_TASK_TMV || request->task == TETHER_TASK_TTSP;
    if (is_tour &&
        (request->finish != TETHER_FINISH_TARGET || request->target.kind != TETHER_POSE_POINT)) {
        assert_true_bounds(d->map, request, optimum[0] - BRUTE_NOISE, optimum[1] + BRUTE_NOISE,
                           d->random);
    }
}

static tether_line any_tether(const duel *d, int point, uint64_t *random) {
    const tether_goal_states *listed = d->states->goals[point - 1];
    return listed->states[random_below(random, (int32_t)listed->state_count)]->tether;
}

static void fight(scope *s, uint64_t *random, scene (*draw)(uint64_t *, int), int obstacles,
                  double radius) {
    duel d = {.scope = s, .random = random};
    for (int draws = 1; !draw_duel(&d, draw(random, obstacles), radius, random); draws++) {
        ck_assert_int_lt(draws, MAX_DRAWS);
    }
    for (int point = 1; point < POINTS; point++) {
        compare_states(&d, point);
        note_crossings(&d, point);
    }
    const tether_line nowhere = {NULL, 0};
    tether_request r = d.request;
    r.start = pose_on(any_tether(&d, START_POINT, random));
    r.allow_self_crossing = random_below(random, 2);
    d.is_cut_short = random_below(random, 4) == 0;
    r.task = TETHER_TASK_TP;
    r.goal_count = 1;
    compare_plan(&d, &r, -1, nowhere);
    r.task = TETHER_TASK_TR;
    r.goal_count = 0;
    r.target = pose_on(any_tether(&d, 1, random));
    compare_plan(&d, &r, 1, r.target.tether);
    r.goal_count = GOALS;
    for (r.task = TETHER_TASK_TMV; r.task <= TETHER_TASK_TTSP; r.task++) {
        r.finish = (tether_finish)random_below(random, 3);
        const int end_points[] = {[TETHER_FINISH_HOME] = 0,
                                  [TETHER_FINISH_START] = START_POINT,
                                  [TETHER_FINISH_LAST_GOAL] = -1};
        compare_plan(&d, &r, end_points[r.finish],
                     r.finish == TETHER_FINISH_START ? r.start.tether : nowhere);
    }
    r.task = random_below(random, 3) ? TETHER_TASK_TTSP : TETHER_TASK_TMV;
    r.finish = TETHER_FINISH_TARGET;
    int end_point = 1 + random_below(random, START_POINT);
    r.target = random_below(random, 3)
                   ? (tether_pose){.kind = TETHER_POSE_POINT, .position = d.points[end_point]}
                   : pose_on(any_tether(&d, end_point, random));
    compare_plan(&d, &r, end_point, r.target.tether);
}

SCOPED_TEST(point_among_random_polygons) {
    fight(s, random, scene_random, 7, 0);
}

SCOPED_TEST(point_on_a_lattice) {
    fight(s, random, scene_lattice, 8, 0);
}

SCOPED_TEST(point_among_cells) {
    fight(s, random, scene_cells, 10, 0);
}

SCOPED_TEST(disc_among_random_polygons) {
    fight(s, random, scene_random, 5, 1 + 3 * random_unit(random));
}

SCOPED_TEST(disc_among_cells) {
    fight(s, random, scene_cells, 6, 0.1 + 0.5 * random_unit(random));
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, point_among_random_polygons, 0, seeds(100));
    tcase_add_loop_test(tests, point_on_a_lattice, 0, seeds(200));
    tcase_add_loop_test(tests, point_among_cells, 0, seeds(200));
    tcase_add_loop_test(tests, disc_among_random_polygons, 0, seeds(40));
    tcase_add_loop_test(tests, disc_among_cells, 0, seeds(40));
}
