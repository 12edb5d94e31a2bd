/* Fails each allocation of a whole plan in turn, from the map on. The sanitised build finds leaks.
 */
#include "support/clock.h"
#include "support/sweeps.h"

#include <math.h>

static long allocations_left = -1;

static bool must_fail(void) {
    return allocations_left >= 0 && allocations_left-- == 0;
}

/* The linker's --wrap option chooses these names. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);

void *__wrap_malloc(size_t size) {
    return must_fail() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    return must_fail() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *old, size_t size) {
    return must_fail() ? NULL : __real_realloc(old, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static tether_map *make_map(bool as_grid, tether_error *error) {
    const char *const rows[] = {"......", ".#..#.", "......", "..#...", "......"};
    const tether_line obstacles[] = {LINE({1, 3}, {2, 3}, {2, 4}, {1, 4}),
                                     LINE({2, 1}, {3, 2}, {2, 2}, {3, 1}),
                                     LINE({4, 3}, {5, 3}, {5, 4})};
    return as_grid ? tether_map_from_rows(rows, COUNT(rows), NULL, error)
                   : tether_map_from_polygons(LINE({0, 0}, {6, 0}, {6, 5}, {0, 5}), obstacles,
                                              COUNT(obstacles), NULL, error);
}

/* Returns a figure that sums the answer up, or NAN if memory ran out. */
static double attempt(int variant, tether_cache *cache) {
    tether_line goals = LINE({5.5, 0.5}, {3, 4.5}, {0.5, 2.5}, {50, 50});
    bool is_unlistable = variant > TETHER_TASK_OUTLINE;
    tether_request r = request_for(is_unlistable ? TETHER_TASK_TTSP : (tether_task)variant,
                                   (tether_point){0, 0.5}, is_unlistable ? 200 : 9);
    r.robot_radius = 0.2;
    r.goals = goals.points;
    r.goal_count = r.task == TETHER_TASK_TP ? 1 : goals.count;
    r.skip_unreachable = true;
    r.start = pose_on(LINE({0, 0.5}, {1.5, 2.5}, {3.5, 2.5}));
    r.target = (tether_pose){.kind = TETHER_POSE_POINT, .position = {4, 0.5}};
    r.path = LINE({3.5, 2.5}, {3.5, 4.5}, {0, 4.5});
    r.time_limit_ms = 3000;
    r.cache = cache;
    r.obstacles = &(tether_shape){TETHER_SHAPE_LINE, .points = LINE({5, 2}, {7, 2.5})};
    r.obstacle_count = variant == TETHER_TASK_TP || variant == TETHER_TASK_OUTLINE;
    tether_error error;
    tether_result *result = NULL;
    tether_map *map = make_map(variant % 2, &error);
    double figure = NAN;
    if (map && tether_solve(map, &r, &result, &error) == TETHER_OK) {
        figure = result->length + (double)(result->polygon_count + result->goal_count);
    }
    tether_result_free(result);
    tether_map_free(map);
    return error.status == TETHER_OK || error.status == TETHER_OUT_OF_MEMORY ? figure : -1;
}

START_TEST(every_allocation_may_fail) {
    tether_cache *cache = tether_cache_new(1 << 20);
    double expected = attempt(_i, NULL);
    ck_assert_double_gt(expected, 0);
    long failures = 0;
    for (long point = 0, unused = -1; unused < 0; point++) {
        allocations_left = point;
        double figure = attempt(_i, cache);
        unused = allocations_left;
        allocations_left = -1;
        failures += isnan(figure) != 0;
        /* A failure in the cache alone costs nothing but the caching. */
        ck_assert_msg(figure == expected || (isnan(figure) && unused < 0), "allocation %ld gave %g",
                      point, figure);
    }
    ck_assert_int_gt(failures, 20);
    tether_cache_free(cache);
}
END_TEST

static tether_status try_to_cover(const tether_map *map, bool is_complete) {
    const tether_line driven = LINE({0.5, 0.5}, {2, 0.5});
    tether_request r = coverage_request((tether_point){0.5, 0.5}, 6, 0.3, is_complete ? 2 : 0.6);
    r.region = &(tether_shape){TETHER_SHAPE_RING, .points = LINE({0, 0}, {4, 0}, {3, 3})};
    r.covered = &driven;
    r.region_count = r.covered_count = 1;
    r.min_share = is_complete ? 1 : 0.9;
    r.allow_self_crossing = is_complete;
    r.overlap = r.spacing = is_complete ? 0.2 : 0;
    return tether_solve(map, &r, NULL, NULL);
}

/* It makes thousands, so ever more are skipped. */
START_TEST(an_allocation_of_a_coverage_may_fail) {
    tether_map *map = make_map(true, NULL);
    clock_jump_after(0, 0);
    long failures = 0;
    for (long point = 0, unused = -1; unused < 0; point += 1 + point / 100) {
        allocations_left = point;
        tether_status status = try_to_cover(map, _i);
        unused = allocations_left;
        allocations_left = -1;
        ck_assert_int_eq(status, unused < 0 ? TETHER_OUT_OF_MEMORY : TETHER_OK);
        failures++;
    }
    ck_assert_int_gt(failures, 200);
    tether_map_free(map);
}
END_TEST

/* The robot stands in one zone, and the other bars a way round the obstacle. */
static tether_status try_among_zones(const tether_map *map, tether_task task, tether_cache *cache,
                                     bool limits_wrap) {
    const tether_shape zones[] = {{TETHER_SHAPE_CIRCLE, .center = {3.5, 2.6}, .radius = 0.3},
                                  {TETHER_SHAPE_LINE, .points = LINE({-1, 3.5}, {1.5, 3.5})}};
    tether_line goals = LINE({0.5, 4.5}, {5.5, 0.5});
    tether_request r = coverage_request((tether_point){0.5, 0.5}, 8, 0.2, 2);
    r.task = task;
    r.keep_out = zones;
    r.keep_out_count = COUNT(zones);
    r.goals = goals.points;
    r.goal_count = task == TETHER_TASK_TP ? 1 : goals.count;
    r.start = pose_on(LINE({0.5, 0.5}, {1.5, 2.5}, {3.5, 2.5}));
    r.path = LINE({3.5, 2.5}, {2.5, 2.5});
    r.preferred_clearance = 0.4;
    r.cache = cache;
    if (limits_wrap) {
        r.keep_out_count = 0;
        r.protected_shapes = zones + 1;
        r.protected_count = 1;
        r.wrap_limit = 0.3;
        r.skip_unreachable = true;
        r.spacing = 1;
    }
    tether_status status = tether_solve(map, &r, NULL, NULL);
    return limits_wrap && status == TETHER_UNREACHABLE ? TETHER_OK : status;
}

START_TEST(an_allocation_among_zones_may_fail) {
    tether_task task = _i / 2 == TETHER_TASK_OUTLINE ? TETHER_TASK_COVERAGE : (tether_task)(_i / 2);
    tether_map *map = make_map(false, NULL);
    tether_cache *cache = tether_cache_new(1 << 20);
    clock_jump_after(0, 0);
    long failures = 0;
    for (long point = 0, unused = -1; unused < 0; point += 1 + point / 16) {
        allocations_left = point;
        tether_status status = try_among_zones(map, task, task % 2 ? cache : NULL, _i % 2);
        unused = allocations_left;
        allocations_left = -1;
        ck_assert(status == TETHER_OK || (status == TETHER_OUT_OF_MEMORY && unused < 0));
        failures += status != TETHER_OK;
    }
    ck_assert_int_gt(failures, 20);
    tether_cache_free(cache);
    tether_map_free(map);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_allocation_among_zones_may_fail, 0,
                        2 * (TETHER_TASK_OUTLINE + 1));
    tcase_add_loop_test(tests, an_allocation_of_a_coverage_may_fail, 0, 2);
    tcase_add_loop_test(tests, every_allocation_may_fail, 0, TETHER_TASK_OUTLINE + 2);
}
