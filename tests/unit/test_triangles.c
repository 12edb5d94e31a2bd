/* The round trip over empty triangles. Its bound must be under the brute-force optimum, and must
 * be the length of a trip that it hands over, whatever the outlines' depth. */
#include "base/clock.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/state/goals.h"
#include "plan/state/points/anchor.h"
#include "plan/tour/triangles/round_trip.h"
#include "support/brute.h"
#include "support/clock.h"
#include "support/plans.h"

#include <stdlib.h>

enum { BRUTE_GOALS = 4, MANY_GOALS = 8, MAX_DRAWS = 100 };

typedef struct task {
    const scene *scene;
    const tether_map *map;
    tether_point points[1 + MANY_GOALS]; /* the anchor first */
    tether_request request;
    planner *planner;
    place goals[MANY_GOALS];
    double shortest; /* of the trips handed over */
} task;

/* Returns false if a goal is out of reach. */
static bool open_task(scope *s, task *t, int32_t goals, double radius) {
    t->request = request_for(TETHER_TASK_TTSP, t->points[0], 1e6);
    t->request.robot_radius = radius;
    t->request.goals = t->points + 1;
    t->request.goal_count = (size_t)goals;
    t->planner = report_open(planner_open(s, t->map, &t->request));
    planner_prepare(t->planner);
    anchor_place(t->planner);
    const goal *snapped = snap_goals(t->planner);
    bool is_sound = true;
    for (int32_t i = 0; i < goals; i++) {
        t->goals[i] = snapped[i].place;
        is_sound &= snapped[i].problem == TETHER_REASON_NONE;
    }
    return is_sound;
}

static bool draw_task(scope *s, uint64_t *random, task *t, scene drawn, int32_t goals,
                      double radius) {
    t->scene = keep_scene(s, drawn);
    t->map = keep_map(s, scene_map(t->scene));
    for (int32_t i = 0; i <= goals; i++) {
        t->points[i] = scene_point(t->scene, random, 1.1 * radius);
    }
    /* Only to see whether the anchor has room. */
    tether_request first = request_for(TETHER_TASK_CONFIGURATIONS, t->points[0], drawn.size);
    first.robot_radius = radius;
    first.goals = t->points + 1;
    first.goal_count = first.limit = 1;
    tether_error error;
    try_solve(s, t->map, &first, &error);
    return error.status == TETHER_OK && open_task(s, t, goals, radius);
}

static double measure_trip(void *context, const trip *found) {
    task *t = context;
    lift home = cover_origin(&t->planner->configs.paths), at = home;
    double length = 0;
    uint32_t visited = 0;
    for (const trip_stop *stop = found->stops; stop < found->stops + found->count; stop++) {
        ck_assert(point_equal(stop->state.at, t->goals[stop->goal].at));
        visited |= 1U << stop->goal;
        length += planner_shorten(t->planner, at, stop->state);
        at = stop->state;
    }
    ck_assert_uint_eq(visited + 1, 1U << t->request.goal_count);
    t->shortest = lesser(t->shortest, length + planner_shorten(t->planner, at, home));
    return t->shortest - 1;
}

/* In lattice units, for a depth in shares of the scene. */
static double bound_of(scope *s, task *t, double depth, double deadline_ms) {
    planner *p = t->planner;
    budget allowance = budget_until(p->budget, deadline_ms);
    const mesh *m = p->space->mesh;
    outline coarse = outline_simplify(s, &allowance, m, m->components[p->home.triangle],
                                      depth * t->scene->size * t->map->frame.scale);
    t->shortest = INFINITY;
    return bound_round_trip(s, &allowance,
                            (round_trip_query){.outline = &coarse,
                                               .states = &p->configs.paths,
                                               .start = cover_origin(&p->configs.paths),
                                               .goals = t->goals,
                                               .goal_count = (int32_t)t->request.goal_count,
                                               .ceiling = INFINITY,
                                               .take = measure_trip,
                                               .context = t});
}

/* Returns the optimum, which is the same at each depth and the length of a trip. */
static double solve_at_all_depths(scope *s, task *t) {
    double exact = bound_of(s, t, 0, INFINITY);
    const double depths[] = {0, 0.01, 0.05, 1};
    for (size_t i = 0; i < COUNT(depths) && exact > 0; i++) {
        ck_assert_double_eq_tol(bound_of(s, t, depths[i], INFINITY), exact, 2);
        ck_assert_double_eq_tol(t->shortest, exact, 2);
    }
    return exact;
}

static void cut_short(scope *s, task *t, double exact) {
    for (long readings = 1; readings < 200; readings += 1 + readings / 4) {
        clock_jump_after(readings, 1000);
        double bound = bound_of(s, t, 0.03 * (double)(readings % 2), clock_ms() + 500);
        clock_restore();
        ck_assert_double_le(bound, exact + 2);
    }
}

/* Brute force needs a limit on the cable, which can only lengthen its tour. A disc's obstacles are
 * made thicker for it, with the same effect. */
static bool compare_with_brute_force(scope *s, uint64_t *random, scene drawn, double radius) {
    task t;
    if (!draw_task(s, random, &t, drawn, BRUTE_GOALS, radius) ||
        t.planner->report->warnings.count > 0) {
        return false;
    }
    brute *b = brute_open(
        s, t.scene,
        (brute_setting){t.points, 1 + BRUTE_GOALS, 1.4 * drawn.size, 1.06 * radius, NULL});
    double optimum =
        b ? brute_solve(b, (brute_task){.first_goal = 1, .goal_count = BRUTE_GOALS}) : INFINITY;
    if (optimum == INFINITY) {
        return false;
    }
    double exact = solve_at_all_depths(s, &t), length = planner_to_world(t.planner, exact);
    ck_assert_double_le(length, optimum + BRUTE_NOISE);
    /* No round trip takes more cable than half its length. */
    ck_assert(radius > 0 || length > 2 * 1.39 * drawn.size || length > optimum - BRUTE_NOISE);
    cut_short(s, &t, exact);
    return true;
}

static void fight(scope *s, uint64_t *random, scene (*draw)(uint64_t *, int), int obstacles,
                  double radius) {
    for (int draws = 1; !compare_with_brute_force(s, random, draw(random, obstacles), radius);
         draws++) {
        ck_assert_int_lt(draws, MAX_DRAWS);
    }
}

SCOPED_TEST(point_among_random_polygons) {
    fight(s, random, scene_random, 8, 0);
}

SCOPED_TEST(point_on_a_lattice) {
    fight(s, random, scene_lattice, 9, 0);
}

SCOPED_TEST(point_among_cells) {
    fight(s, random, scene_cells, 11, 0);
}

SCOPED_TEST(disc_among_random_polygons) {
    fight(s, random, scene_random, 5, 1 + 3 * random_unit(random));
}

SCOPED_TEST(disc_among_cells) {
    fight(s, random, scene_cells, 6, 0.1 + 0.5 * random_unit(random));
}

static scene degenerate_scene(uint64_t *random) {
    int kind = random_below(random, 3);
    scene drawn = kind == 0   ? scene_lattice(random, 14)
                  : kind == 1 ? scene_cells(random, 14)
                              : scene_pillars(random, 4, 2, 0);
    drawn.on_lattice = true;
    return drawn;
}

/* Each stop gives another root, so other pieces, other ties and other pruning. */
SCOPED_TEST(any_stop_may_be_the_root) {
    task t;
    double radius = 0.2 * random_below(random, 2);
    while (!draw_task(s, random, &t, degenerate_scene(random), MANY_GOALS, radius)) {
    }
    double exact = solve_at_all_depths(s, &t);
    /* A point where obstacles touch takes the anchor's side, so it cannot change places with it. */
    for (int i = 1; i <= 3 && t.planner->report->warnings.count == 0; i++) {
        tether_point anchor = t.points[0];
        t.points[0] = t.points[i];
        t.points[i] = anchor;
        ck_assert(open_task(s, &t, MANY_GOALS, t.request.robot_radius));
        ck_assert_double_eq_tol(bound_of(s, &t, 0.01, INFINITY), exact, 2);
    }
}

SCOPED_TEST(ragged_outlines_give_one_optimum_at_any_depth) {
    enum { SIDE = 160, GOALS = 5, MARGIN = 3 };
    int8_t *cells = floor_cells(random, SIDE);
    scope_defer(s, free, cells);
    task t = {.scene = &(scene){.size = 0.05 * SIDE}, .map = keep_map(s, floor_map(cells, SIDE))};
    double radius = 0.1 * random_below(random, 2);
    for (int draws = 0; draws == 0 || !open_task(s, &t, GOALS, radius); draws++) {
        ck_assert_int_lt(draws, MAX_DRAWS);
        for (int i = 0; i <= GOALS; i++) {
            t.points[i] = floor_point(cells, SIDE, random, MARGIN);
        }
    }
    ck_assert_double_gt(solve_at_all_depths(s, &t), 0);
}

/* The plain way round goes about the pillar, which a round trip must not. */
SCOPED_TEST(a_trip_about_a_pillar_turns_back) {
    const tether_line pillar = LINE({14, 14}, {16, 14}, {16, 16}, {14, 16});
    task t = {.scene = &(scene){.size = 30},
              .map = room_with(s, &pillar, 1),
              .points = {{10, 10}, {20, 10}, {20, 20}, {10, 20}}};
    ck_assert(open_task(s, &t, 3, 0));
    ck_assert_double_eq_tol(planner_to_world(t.planner, solve_at_all_depths(s, &t)),
                            32 + 2 * hypot(4, 6), 1e-6);
}

SCOPED_TEST(a_round_trip_among_many_pillars_is_proven) {
    const scene *forest = keep_scene(s, scene_pillars(random, 7, 1, 4));
    tether_point goals[6];
    for (size_t i = 0; i < COUNT(goals); i++) {
        goals[i] = scene_point(forest, random, 0.6);
    }
    tether_request r = request_for(TETHER_TASK_TTSP, scene_point(forest, random, 0.6), 1000);
    r.robot_radius = 0.5 * random_below(random, 2);
    r.allow_self_crossing = true;
    r.goals = goals;
    r.goal_count = COUNT(goals);
    r.time_limit_ms = 1000;
    const tether_result *plan = solve_unlisted(s, keep_map(s, scene_map(forest)), &r);
    assert_sound_plan(forest, &r, plan);
    ck_assert(plan->optimal);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_trip_about_a_pillar_turns_back);
    tcase_add_loop_test(tests, point_among_random_polygons, 0, seeds(60));
    tcase_add_loop_test(tests, point_on_a_lattice, 0, seeds(150));
    tcase_add_loop_test(tests, point_among_cells, 0, seeds(150));
    tcase_add_loop_test(tests, disc_among_random_polygons, 0, seeds(20));
    tcase_add_loop_test(tests, disc_among_cells, 0, seeds(20));
    tcase_add_loop_test(tests, any_stop_may_be_the_root, 0, seeds(60));
    tcase_add_loop_test(tests, ragged_outlines_give_one_optimum_at_any_depth, 0, seeds(10));
    tcase_add_loop_test(tests, a_round_trip_among_many_pillars_is_proven, 0, seeds(10));
}
