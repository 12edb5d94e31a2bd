/* Large maps, which are prepared in windows, against the same maps prepared whole. */
#include "base/cache.h"
#include "map/window.h"
#include "support/plans.h"
#include "support/threads.h"

enum { SIDE = 720, PITCH = 5, GOALS = 3, REQUESTS = 12 };

/* Pillars, and a long wall at x = 361 whose one door is at the top. */
static const tether_map *large_grid(scope *s, uint64_t *random) {
    int8_t *cells = NEW_ZEROED(s, int8_t, SIDE * SIDE);
    for (int y = 0; y < SIDE; y += PITCH) {
        for (int x = 0; x < SIDE; x += PITCH) {
            cells[(y + 1 + random_below(random, 2)) * SIDE + x + 1 + random_below(random, 2)] = 100;
        }
    }
    for (int y = 0; y < SIDE - 10; y++) {
        cells[y * SIDE + 361] = 100;
    }
    const tether_map *map = keep_map(s, tether_map_from_occupancy(cells, SIDE, SIDE, NULL, NULL));
    ck_assert(map->large);
    return map;
}

/* Slanting triangles, which a window's sides cut between lattice points. */
static const tether_map *large_polygons(scope *s, uint64_t *random) {
    enum { PER_SIDE = 150, COUNT = PER_SIDE * PER_SIDE };
    tether_line *rings = NEW(s, tether_line, COUNT);
    tether_point *points = NEW(s, tether_point, 3 * COUNT);
    for (int i = 0; i < COUNT; i++) {
        int row = i / PER_SIDE;
        double x = PITCH * (i % PER_SIDE) + 1, y = PITCH * row + 1 + random_unit(random);
        tether_point *ring = points + 3 * i;
        ring[0] = (tether_point){x, y};
        ring[1] = (tether_point){x + 2, y - random_unit(random)};
        ring[2] = (tether_point){x + 2 * random_unit(random), y + 1};
        rings[i] = (tether_line){ring, 3};
    }
    const double side = PITCH * PER_SIDE;
    const tether_map *map =
        keep_map(s, tether_map_from_polygons(LINE({0, 0}, {side, 0}, {side, side}, {0, side}),
                                             rings, COUNT, NULL, NULL));
    ck_assert(map->large);
    return map;
}

/* Between the pillars. */
static tether_point point_near(tether_point centre, int pitches, uint64_t *random) {
    double x = centre.x + PITCH * (random_below(random, 2 * pitches + 1) - pitches);
    return (tether_point){x, centre.y + PITCH * (random_below(random, 2 * pitches + 1) - pitches)};
}

/* A cable that reaches everywhere has the whole prepared, which later requests then use. */
static tether_cache *cache_with_whole(scope *s, const tether_map *map, double radius) {
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){4.5, 4.5}, 10 * SIDE);
    r.robot_radius = radius;
    r.cache = keep_cache(s, 1 << 30);
    must_solve(s, map, &r);
    return r.cache;
}

static void assert_same_outcome(scope *s, const tether_map *map, tether_request r,
                                tether_cache *whole) {
    tether_error got, expected;
    const tether_result *windowed = try_solve(s, map, &r, &got);
    r.cache = whole;
    const tether_result *reference = try_solve(s, map, &r, &expected);
    ck_assert_str_eq(got.detail, expected.detail);
    if (reference) {
        ck_assert(reference->stats->map_cache_hit && windowed->optimal == reference->optimal);
        ck_assert_double_eq_tol(windowed->length, reference->length, 1e-5);
        ck_assert_uint_eq(windowed->skipped_count, reference->skipped_count);
        for (size_t i = 0; i < reference->skipped_count; i++) {
            ck_assert_int_eq(windowed->skipped[i]->reason, reference->skipped[i]->reason);
            ck_assert_double_eq_tol(windowed->skipped[i]->required_tether_length,
                                    reference->skipped[i]->required_tether_length, 1e-5);
        }
    }
}

SCOPED_TEST(a_window_gives_the_answers_of_the_whole) {
    const tether_map *map =
        random_below(random, 2) ? large_grid(s, random) : large_polygons(s, random);
    double radius = 0.2 * random_below(random, 2);
    tether_cache *whole = cache_with_whole(s, map, radius);
    for (int i = 0; i < REQUESTS; i++) {
        tether_point anchor = point_near((tether_point){179.5, 179.5}, 35, random), goals[GOALS];
        for (int k = 0; k < GOALS; k++) {
            goals[k] = point_near(anchor, 2, random);
        }
        anchor.x += 0.1 * random_unit(random); /* so that no two ways to the start tie */
        tether_request r = request_for(i % 2 ? TETHER_TASK_TP : TETHER_TASK_TMV, anchor, 14.5);
        r.robot_radius = radius;
        r.goals = goals;
        r.goal_count = i % 2 ? 1 : GOALS;
        r.skip_unreachable = true;
        r.start =
            (tether_pose){.kind = TETHER_POSE_POINT, .position = point_near(anchor, 1, random)};
        r.start.position.y += 0.1 * random_unit(random);
        r.obstacles =
            &(tether_shape){TETHER_SHAPE_CIRCLE, .center = {anchor.x + 2.5, anchor.y}, .radius = 1};
        r.obstacle_count = i % 3 == 0;
        assert_same_outcome(s, map, r, whole);
    }
}

SCOPED_TEST(a_way_outside_the_window_still_counts) {
    const tether_map *map = large_grid(s, random);
    const tether_point goals[] = {{364.5, 599.5}, {354.5, 604.5}};
    tether_request r = request_for(TETHER_TASK_TMV, (tether_point){359.5, 599.5}, 12);
    r.goals = goals;
    r.goal_count = 2;
    r.skip_unreachable = true;
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(plan->skipped_count == 1 && plan->length > 14);
    ck_assert_int_eq(plan->skipped[0]->reason, TETHER_REASON_TETHER_TOO_SHORT);
    ck_assert_double_eq_tol(plan->skipped[0]->required_tether_length, 2 * 110.5 + 1, 2);
    r.start = (tether_pose){.kind = TETHER_POSE_POINT, .position = goals[0]};
    assert_same_outcome(s, map, r, cache_with_whole(s, map, 0));
    r.task = TETHER_TASK_OUTLINE;
    ck_assert_uint_gt(must_solve(s, map, &r)->polygons[0].hole_count, 20000);
}

SCOPED_TEST(windows_are_shared_and_give_way_to_the_whole) {
    const tether_map *map = large_grid(s, random);
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){99.5, 99.5}, 60);
    r.cache = keep_cache(s, 1 << 30);
    ck_assert(!must_solve(s, map, &r)->stats->map_cache_hit);
    ck_assert_uint_lt(cache_measure(r.cache).bytes, map->info.bytes / 10);
    r.anchor.x += 0.01;
    ck_assert(must_solve(s, map, &r)->stats->map_cache_hit);
    int misses = 0;
    for (int i = 0; i < 100; i++) {
        r.anchor = point_near((tether_point){359.5, 359.5}, 60, random);
        misses += !must_solve(s, map, &r)->stats->map_cache_hit;
    }
    ck_assert_int_le(misses, 16); /* a window has about a thirtieth of the walls */
}

typedef struct race {
    const tether_map *map;
    tether_cache *cache;
    atomic_int solved;
} race;

static void solve_in_race(void *argument, size_t index) {
    race *all = argument;
    tether_request r =
        request_for(TETHER_TASK_TR, (tether_point){99.5, 99.5}, index % 2 ? 30 : 3000);
    r.cache = index % 4 < 2 ? all->cache : NULL;
    all->solved += tether_solve(all->map, &r, NULL, NULL) == TETHER_OK;
}

SCOPED_TEST(threads_share_a_large_map) {
    race all = {large_grid(s, random), keep_cache(s, 1 << 30), 0};
    spread_over_threads(&(int){4}, 8, solve_in_race, &all);
    ck_assert_int_eq(all.solved, 8);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_window_gives_the_answers_of_the_whole, 0, 4 * test_scale());
    tcase_add_test(tests, a_way_outside_the_window_still_counts);
    tcase_add_test(tests, windows_are_shared_and_give_way_to_the_whole);
    tcase_add_test(tests, threads_share_a_large_map);
}
