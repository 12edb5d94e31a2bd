/* A map far larger than the cable gives the same answers whatever is cached. */
#include "support/plans.h"

#include <math.h>

enum { SIDE = 1000, GOALS = 3, ROUNDS = 4 };
static const double WALL_X = 100, WALL_WIDTH = 0.2, WALL_FROM = 20, WALL_TO = 320;

/* A long wall in an open yard, and 68,000 corners of pillars far from it. */
static const tether_map *yard(scope *s) {
    enum { PER_ROW = 200, PILLARS = 85 * PER_ROW };
    tether_line *rings = NEW(s, tether_line, PILLARS + 1);
    for (int i = 0; i < PILLARS; i++) {
        int row = i / PER_ROW;
        double x = 2 + 5 * (i % PER_ROW), y = 500 + 5 * row;
        const tether_point square[] = {{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}};
        rings[i] = (tether_line){scope_copy(s, square, 4, sizeof *square), 4};
    }
    rings[PILLARS] = LINE({WALL_X, WALL_FROM}, {WALL_X + WALL_WIDTH, WALL_FROM},
                          {WALL_X + WALL_WIDTH, WALL_TO}, {WALL_X, WALL_TO});
    return keep_map(s, tether_map_from_polygons(LINE({0, 0}, {SIDE, 0}, {SIDE, SIDE}, {0, SIDE}),
                                                rings, PILLARS + 1, NULL, NULL));
}

static void assert_same_skipped(const tether_result *a, const tether_result *b) {
    ck_assert_uint_eq(a->skipped_count, b->skipped_count);
    for (size_t i = 0; i < a->skipped_count; i++) {
        ck_assert_int_eq(a->skipped[i]->reason, b->skipped[i]->reason);
        ck_assert_double_eq(a->skipped[i]->required_tether_length,
                            b->skipped[i]->required_tether_length);
    }
}

static void assert_same_result(const tether_result *a, const tether_result *b) {
    assert_same_line(a->path, b->path);
    ck_assert(a->length == b->length && a->optimal == b->optimal && a->violation == b->violation);
    assert_same_skipped(a, b);
    ck_assert_uint_eq(a->warning_count, b->warning_count);
    for (size_t i = 0; i < a->warning_count; i++) {
        ck_assert_str_eq(a->warnings[i].detail, b->warnings[i].detail);
    }
    ck_assert_uint_eq(a->goal_count, b->goal_count);
    for (size_t i = 0; i < a->goal_count; i++) {
        ck_assert_uint_eq(a->goals[i]->count, b->goals[i]->count);
    }
    ck_assert_uint_eq(a->polygon_count, b->polygon_count);
    for (size_t i = 0; i < a->polygon_count; i++) {
        assert_same_line(a->polygons[i].boundary, b->polygons[i].boundary);
        ck_assert_uint_eq(a->polygons[i].hole_count, b->polygons[i].hole_count);
    }
}

/* Without a cache, then with an empty one, with that again, and with one that has seen more. */
static void assert_caches_change_nothing(scope *outer, const tether_map *map, tether_request r,
                                         tether_cache *used) {
    scope *s = scope_open(outer);
    tether_error expected, got;
    const tether_result *uncached = try_solve(s, map, &r, &expected);
    tether_cache *fresh = keep_cache(s, 1 << 30), *caches[] = {fresh, fresh, used};
    for (size_t i = 0; i < COUNT(caches); i++) {
        r.cache = caches[i];
        const tether_result *cached = try_solve(s, map, &r, &got);
        ck_assert_int_eq(got.status, expected.status);
        ck_assert_str_eq(got.detail, expected.detail);
        if (uncached) {
            assert_same_result(cached, uncached);
        }
    }
    scope_close(s);
}

static tether_cache *cache_after_a_long_cable(scope *s, const tether_map *map, double radius) {
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){4, 4}, 10 * SIDE);
    r.robot_radius = radius;
    r.cache = keep_cache(s, 1 << 30);
    must_solve(s, map, &r);
    return r.cache;
}

/* In the open on the wall's near side, or inside the wall and nearer to its far side. */
static tether_point point_by_wall(uint64_t *random, bool is_inside) {
    double x = is_inside ? WALL_X + 0.75 * WALL_WIDTH : WALL_X - 1 - 8 * random_unit(random);
    return (tether_point){x, 145 + 10 * random_unit(random)};
}

static tether_pose pose_by_wall(uint64_t *random) {
    bool is_inside = random_below(random, 4) == 0;
    return (tether_pose){.kind = TETHER_POSE_POINT, .position = point_by_wall(random, is_inside)};
}

static void compare_route(scope *s, uint64_t *random, const tether_map *map, tether_request r,
                          tether_cache *used) {
    tether_point goals[GOALS], path[] = {r.anchor, point_by_wall(random, false)};
    for (int i = 0; i < GOALS; i++) {
        goals[i] = point_by_wall(random, i == 0 && random_below(random, 2));
    }
    r.goals = goals;
    r.goal_count = r.task == TETHER_TASK_TP ? 1 : GOALS;
    r.path = (tether_line){path, 2};
    r.snap = 0.5;
    r.skip_unreachable = random_below(random, 2);
    r.preferred_clearance = 3 * random_below(random, 2);
    r.target = pose_by_wall(random);
    if (r.task != TETHER_TASK_CHECK) {
        r.start = pose_by_wall(random);
    }
    assert_caches_change_nothing(s, map, r, used);
}

SCOPED_TEST(no_route_depends_on_the_cache) {
    const tether_map *map = yard(s);
    tether_cache *used = cache_after_a_long_cable(s, map, 0);
    for (int i = 0; i < ROUNDS * (TETHER_TASK_OUTLINE + 1); i++) {
        tether_point anchor = point_by_wall(random, i % ROUNDS == 0);
        compare_route(s, random, map, request_for((tether_task)(i / ROUNDS), anchor, 14), used);
    }
}

/* Growing the map takes long, so a disc gets one route for each seed. */
SCOPED_TEST(nor_does_it_for_a_disc) {
    const tether_map *map = yard(s);
    tether_task task = (tether_task)random_below(random, TETHER_TASK_OUTLINE);
    tether_request r = request_for(task, point_by_wall(random, true), 14);
    r.robot_radius = 0.2;
    compare_route(s, random, map, r, cache_after_a_long_cable(s, map, r.robot_radius));
}

SCOPED_TEST(a_goal_beside_a_wall_stays_on_its_side) {
    const tether_map *map = yard(s);
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){95, 150}, 20);
    r.robot_radius = 0.2;
    r.snap = 0.5;
    r.goals = &(tether_point){WALL_X + WALL_WIDTH + 0.05, 150};
    r.goal_count = 1;
    tether_error error;
    const tether_result *refusal = try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
    ck_assert_double_eq_tol(refusal->skipped[0]->required_tether_length,
                            hypot(5, 150 - WALL_FROM) + WALL_WIDTH + 150 - WALL_FROM, 0.01);
}

SCOPED_TEST(clearance_is_kept_only_from_walls) {
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){107.5, 150.5}, 12);
    r.robot_radius = 0.01;
    r.preferred_clearance = 3;
    r.start = pose_on(LINE({107.5, 150.5}, {118.5, 154.5}));
    r.goals = &(tether_point){118.5, 146.5};
    r.goal_count = 1;
    ck_assert_double_eq_tol(must_solve(s, yard(s), &r)->length, 8, 1e-5);
}

SCOPED_TEST(a_short_cable_needs_less_memory_than_growing_the_map) {
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){95, 150}, 20);
    r.robot_radius = 0.2;
    r.goals = &(tether_point){95, 160};
    r.goal_count = 1;
    r.memory_limit = 40 << 20;
    ck_assert_double_eq_tol(must_solve(s, yard(s), &r)->length, 10, 1e-5);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_route_depends_on_the_cache, 0, seeds(1));
    tcase_add_loop_test(tests, nor_does_it_for_a_disc, 0, seeds(2));
    tcase_add_test(tests, a_goal_beside_a_wall_stays_on_its_side);
    tcase_add_test(tests, a_short_cable_needs_less_memory_than_growing_the_map);
    tcase_add_test(tests, clearance_is_kept_only_from_walls);
}
