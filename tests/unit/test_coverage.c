/* Coverages whose answers can be worked out on paper. */
#include "support/clock.h"
#include "support/sweeps.h"

#include <math.h>
#include <string.h>

static const tether_map *hall_with(scope *s, const tether_line *obstacles, size_t count) {
    return keep_map(s, tether_map_from_polygons(LINE({0, 0}, {12, 0}, {12, 6}, {0, 6}), obstacles,
                                                count, NULL, NULL));
}

static tether_request from_the_corner(void) {
    return coverage_request((tether_point){0.5, 0.5}, 100, 0.49, 1);
}

/* Of the working legs: what runs at this angle. */
static double length_along(const tether_result *plan, double angle) {
    double length = 0;
    for (size_t i = 0; i < plan->leg_count; i++) {
        const tether_leg *leg = plan->legs[i];
        for (const tether_point *at = leg->path.points + 1;
             leg->working && at < leg->path.points + leg->path.count; at++) {
            double dx = at->x - at[-1].x, dy = at->y - at[-1].y;
            length += fabs(remainder(atan2(dy, dx) - angle, M_PI)) < 0.01 ? hypot(dx, dy) : 0;
        }
    }
    return length;
}

static double distance_to_work(const tether_result *plan, tether_point p) {
    const scene open = {.size = 100};
    double far = 10, near = 0;
    while (far - near > 1e-4) {
        double middle = (near + far) / 2;
        *(is_swept(&open, &(tether_request){0}, plan, p, middle) ? &far : &near) = middle;
    }
    return far;
}

SCOPED_TEST(a_hall_gets_swaths_along_its_length) {
    tether_request r = from_the_corner();
    const tether_result *plan = must_cover(s, hall_with(s, NULL, 0), &r);
    ck_assert_double_eq_tol(plan->coverage->region, 72, 1e-6);
    ck_assert_double_eq_tol(plan->coverage->reachable, 72 - (4 - M_PI) / 4, 0.05);
    ck_assert_double_gt(length_along(plan, 0), 55);
    ck_assert_double_lt(plan->length, 80);
    ck_assert_double_lt(plan->coverage->turning, 7 * M_PI);
    ck_assert_double_eq_tol(plan->lower_bound, 0.99 * plan->coverage->reachable - M_PI / 4, 1e-3);
    ck_assert(!plan->optimal);
}

SCOPED_TEST(each_room_gets_its_own_direction) {
    const tether_line walls[] = {LINE({3, 3}, {30, 3}, {30, 30}, {3, 30})};
    tether_request r = from_the_corner();
    const tether_result *plan = must_cover(s, room_with(s, walls, 1), &r);
    ck_assert_double_gt(length_along(plan, 0), 70);
    ck_assert_double_gt(length_along(plan, M_PI / 2), 70);
    ck_assert_double_lt(plan->coverage->turning, 12 * M_PI);
}

SCOPED_TEST(an_angle_is_the_worlds_on_a_grid_that_is_turned) {
    const char *row = "....................", *rows[20];
    for (int i = 0; i < 20; i++) {
        rows[i] = row;
    }
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.yaw = 0.3;
    tether_request r = coverage_request((tether_point){5, 10}, 100, 0.4, 1);
    r.angle = &(double){1};
    const tether_result *plan =
        must_cover(s, keep_map(s, tether_map_from_rows(rows, 20, &options, NULL)), &r);
    ck_assert_double_gt(length_along(plan, 1), 0.7 * plan->length);
}

SCOPED_TEST(overlap_narrows_the_spacing) {
    tether_request r = from_the_corner();
    r.overlap = 0.4;
    r.robot_radius = 0.3;
    const tether_result *plan = must_cover(s, hall_with(s, NULL, 0), &r);
    for (int i = 0; i < 50; i++) {
        ck_assert_double_lt(distance_to_work(plan, (tether_point){6, 0.5 + i / 10.0}), 0.32);
    }
    ck_assert_double_lt(plan->length, 72 / 0.6 * 1.1);
}

SCOPED_TEST(edge_passes_follow_walls_and_islands) {
    const tether_line post[] = {LINE({5.9, 2.9}, {6.1, 2.9}, {6.1, 3.1}, {5.9, 3.1})};
    tether_request r = coverage_request((tether_point){1, 1}, 100, 0.25, 0.5);
    r.edge_passes = 2;
    r.min_share = 0.1;
    const tether_result *plan = must_cover(s, hall_with(s, post, 1), &r);
    for (int lap = 0; lap < 2; lap++) {
        double in = 0.25 + 0.5 * lap;
        tether_line on_laps = LINE({3, in}, {12 - in, 2}, {8, 6 - in}, {in, 4}, {6, 2.9 - in},
                                   {6, 3.1 + in}, {5.9 - in, 3}, {6.1 + in, 3});
        for (size_t i = 0; i < on_laps.count; i++) {
            ck_assert_double_lt(distance_to_work(plan, on_laps.points[i]), 0.03);
        }
    }
}

SCOPED_TEST(a_smaller_share_takes_less) {
    tether_request r = coverage_request((tether_point){1, 1}, 100, 0.25, 0.5);
    r.min_share = 0.5;
    const tether_result *plan = must_cover(s, hall_with(s, NULL, 0), &r);
    ck_assert_double_ge(plan->coverage->covered, 0.5 * plan->coverage->reachable);
    ck_assert_double_lt(plan->length, 0.7 * 72 / 0.5);
}

/* The wall has no thickness, and no way leads around it. */
SCOPED_TEST(a_wide_tool_counts_nothing_behind_a_wall) {
    tether_request r =
        coverage_request((tether_point){1, 1}, 100, 0.2 * random_below(random, 2), 10);
    r.obstacles = &(tether_shape){TETHER_SHAPE_LINE, .points = LINE({-1, 4}, {13, 4})};
    r.obstacle_count = 1;
    const tether_coverage *told = must_cover(s, hall_with(s, NULL, 0), &r)->coverage;
    ck_assert_double_eq_tol(told->reachable, 48, 1e-3);
    ck_assert_double_gt(told->covered, 0.99 * 48);
    ck_assert(
        is_in_polygons(told->out_of_reach, told->out_of_reach_count, (tether_point){6, 4.01}));
}

SCOPED_TEST(a_short_cable_reaches_a_quarter_disc) {
    tether_request r = coverage_request((tether_point){0, 0}, 4, 0, 1);
    const tether_result *plan = must_cover(s, hall_with(s, NULL, 0), &r);
    ck_assert_double_eq_tol(plan->coverage->reachable, M_PI * 4.5 * 4.5 / 4, 0.01);
    ck_assert_double_le(plan->max_paid_out, 4);
}

SCOPED_TEST(a_region_is_the_union_of_its_shapes_less_their_own_holes) {
    const tether_shape region[] = {
        {TETHER_SHAPE_POLYGON, .points = LINE({6, 1}, {11, 1}, {11, 5}, {6, 5}, {NAN, NAN}, {7, 2},
                                              {10, 2}, {10, 4}, {7, 4})},
        {TETHER_SHAPE_RING, .points = LINE({9, 0}, {13, 0}, {13, 6}, {9, 6})},
        {TETHER_SHAPE_CIRCLE, .center = {4, 3}, .radius = 1}};
    tether_request r = coverage_request((tether_point){0.5, 0.5}, 100, 0.25, 0.5);
    r.region = region;
    r.region_count = COUNT(region);
    r.spacing = 0.5;
    const tether_result *plan = must_cover(s, hall_with(s, NULL, 0), &r);
    ck_assert_double_eq_tol(plan->coverage->region, 12 - 4 + 18 + M_PI, 0.02);
    ck_assert(!plan->legs[0]->working && plan->legs[1]->working);
    for (size_t i = 0; i + 1 < plan->pose_count; i++) {
        ck_assert(plan->poses[i]->working == (plan->poses[i]->distance >= plan->legs[0]->length) ||
                  plan->poses[i]->distance >= plan->legs[0]->length + plan->legs[1]->length);
    }
}

SCOPED_TEST(only_transits_keep_the_preferred_clearance) {
    const tether_line block[] = {LINE({3, -1}, {4, -1}, {4, 3}, {3, 3})};
    tether_request r = coverage_request((tether_point){1.5, 1.5}, 100, 0.25, 0.5);
    r.region = &(tether_shape){TETHER_SHAPE_RING, .points = LINE({9, 0}, {12, 0}, {12, 3}, {9, 3})};
    r.region_count = 1;
    r.preferred_clearance = 1;
    const tether_result *plan = must_cover(s, hall_with(s, block, 1), &r);
    double highest = 0;
    for (size_t i = 0; i < plan->legs[0]->path.count; i++) {
        highest = fmax(highest, plan->legs[0]->path.points[i].y);
    }
    ck_assert_double_gt(highest, 3.95);
    ck_assert_double_lt(distance_to_work(plan, (tether_point){11.75, 1.5}), 0.05);
}

SCOPED_TEST(with_nothing_left_it_goes_straight_to_the_finish) {
    tether_request r = coverage_request((tether_point){1, 3}, 100, 0.25, 14);
    const tether_line driven = LINE({1, 3}, {9, 3});
    r.covered = &driven;
    r.covered_count = 1;
    r.start = pose_on(driven);
    const tether_result *plan = must_cover(s, hall_with(s, NULL, 0), &r);
    ck_assert_double_eq_tol(plan->length, 8, 1e-6);
    ck_assert(plan->optimal && plan->leg_count == 1 && !plan->legs[0]->working);
    ck_assert_double_eq_tol(plan->coverage->covered, 72, 1e-3);
}

SCOPED_TEST(it_ends_at_a_point_or_in_a_state) {
    const tether_line block[] = {LINE({5, 2}, {7, 2}, {7, 4}, {5, 4})};
    const tether_map *map = hall_with(s, block, 1);
    tether_request r = from_the_corner();
    r.finish = TETHER_FINISH_TARGET;
    r.target = (tether_pose){TETHER_POSE_POINT, .position = {10, 3}};
    tether_point end = must_cover(s, map, &r)->end->position;
    ck_assert(end.x == 10 && end.y == 3);
    r.target = pose_on(LINE({0.5, 0.5}, {7, 2}, {7, 4}, {3, 5}));
    assert_same_line(must_cover(s, map, &r)->end->tether, r.target.tether);
}

SCOPED_TEST(a_start_that_breaks_a_rule_is_mended_by_the_first_leg) {
    const tether_line block[] = {LINE({5, 2}, {7, 2}, {7, 4}, {5, 4})};
    const tether_map *map = hall_with(s, block, 1);
    tether_request r = coverage_request((tether_point){1, 1}, 30, 0.25, 1);
    r.start = pose_on(LINE({1, 1}, {7, 2}, {7, 4}, {5, 4}, {3, 0.5}));
    r.allow_self_crossing = false;
    const tether_result *plan = must_cover(s, map, &r);
    ck_assert(has_warning(plan, "self_crossing_start"));
    ck_assert(!plan->legs[0]->working && !plan->legs[0]->end->self_crossing);
    r.allow_self_crossing = true;
    r.snap = 0.2;
    r.tether_length = plan->start->paid_out - 0.1;
    plan = must_cover(s, map, &r);
    ck_assert(has_warning(plan, "tether_overdrawn") && !plan->legs[0]->working);
    ck_assert_double_le(plan->legs[0]->end->paid_out, r.tether_length);
    assert_drivable(s, map, &r, plan);
}

SCOPED_TEST(a_trapped_robot_covers_its_own_side) {
    const tether_line walls[] = {LINE({4, -1}, {5, -1}, {5, 2.9}, {4, 2.9}),
                                 LINE({4, 3.1}, {5, 3.1}, {5, 7}, {4, 7})};
    const tether_map *map = hall_with(s, walls, 2);
    tether_request r = coverage_request((tether_point){1, 3}, 30, 0.25, 0.5);
    r.start = pose_on(LINE({1, 3}, {8, 3}));
    tether_error error;
    try_coverage(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_CABLE_TRAPPED);
    r.finish = TETHER_FINISH_START;
    const tether_result *plan = must_cover(s, map, &r);
    ck_assert_double_eq_tol(plan->coverage->reachable, 7 * 6, 0.1);
    ck_assert_double_ge(plan->coverage->covered, 0.99 * plan->coverage->reachable);
    assert_drivable(s, map, &r, plan);
}

/* Wherever the clock cuts it short, there is a valid plan that tells the truth, or no plan. */
SCOPED_TEST(a_plan_that_runs_out_of_time_says_so) {
    const scene *where = keep_scene(s, scene_pillars(random, 2, 2, 3));
    const tether_map *map = keep_map(s, scene_map(where));
    tether_request r = coverage_request(scene_point(where, random, 1), 100, 0.5, 2);
    int incomplete = 0;
    for (long readings = 4; readings < 3000; readings += readings / 2) {
        tether_error error;
        clock_jump_after(readings, 1e5);
        const tether_result *plan = try_solve(s, map, &r, &error);
        clock_restore();
        if (error.status != TETHER_TIME_LIMIT) {
            ck_assert_int_eq(error.status, TETHER_OK);
            assert_drivable(s, map, &r, plan);
            assert_true_coverage(where, &r, plan);
            incomplete += has_warning(plan, "coverage_incomplete");
        }
    }
    ck_assert_int_gt(incomplete, 0);
}

static void assert_refusal(scope *s, tether_request r, tether_status status, const char *field,
                           const char *words) {
    tether_error error;
    try_coverage(s, hall_with(s, NULL, 0), &r, &error);
    ck_assert_int_eq(error.status, status);
    ck_assert_str_eq(error.field, field);
    ck_assert_msg(strstr(error.detail, words), "%s", error.detail);
}

#define WITH(...)                                                                                  \
    ({                                                                                             \
        tether_request r = from_the_corner();                                                      \
        __VA_ARGS__;                                                                               \
        r;                                                                                         \
    })

SCOPED_TEST(mistakes_are_refused_with_their_cure) {
    const double degrees = 90;
    const tether_shape far = {TETHER_SHAPE_RING, .points = LINE({9, 1}, {11, 1}, {11, 3})},
                       outside = {TETHER_SHAPE_CIRCLE, .center = {50, 50}, .radius = 1},
                       line = {TETHER_SHAPE_LINE, .points = LINE({1, 1}, {2, 2})},
                       dot = {TETHER_SHAPE_RING, .points = LINE({1, 1})};
    assert_refusal(s, WITH(r.width = NAN), TETHER_INVALID_REQUEST, "/width", "above 0");
    assert_refusal(s, WITH(r.width = 500), TETHER_INVALID_REQUEST, "/width", "map's unit");
    assert_refusal(s, WITH(r.width = 5e-4), TETHER_TOO_LARGE, "/width", "map's unit");
    assert_refusal(s, WITH(r.max_swaths = 10), TETHER_TOO_LARGE, "/width", "1.3");
    assert_refusal(s, WITH(r.overlap = 10), TETHER_INVALID_REQUEST, "/overlap", "0.1");
    assert_refusal(s, WITH(r.min_share = 99), TETHER_INVALID_REQUEST, "/min_share", "0.99");
    assert_refusal(s, WITH(r.angle = &degrees), TETHER_INVALID_REQUEST, "/angle", "radians");
    assert_refusal(s, WITH(r.covered_count = 1), TETHER_INVALID_REQUEST, "/covered", "NULL");
    assert_refusal(s, WITH(r.region = &line, r.region_count = 1), TETHER_INVALID_REQUEST,
                   "/region/0", "ring");
    assert_refusal(s, WITH(r.region = &dot, r.region_count = 1), TETHER_INVALID_REQUEST,
                   "/region/0", "ring");
    assert_refusal(s, WITH(r.region = &outside, r.region_count = 1), TETHER_UNREACHABLE, "/region",
                   "no floor");
    assert_refusal(s, WITH(r.region = &far, r.region_count = 1, r.tether_length = 3),
                   TETHER_UNREACHABLE, "/region", "Lengthen");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_hall_gets_swaths_along_its_length);
    tcase_add_test(tests, each_room_gets_its_own_direction);
    tcase_add_test(tests, an_angle_is_the_worlds_on_a_grid_that_is_turned);
    tcase_add_test(tests, overlap_narrows_the_spacing);
    tcase_add_test(tests, edge_passes_follow_walls_and_islands);
    tcase_add_test(tests, a_smaller_share_takes_less);
    tcase_add_loop_test(tests, a_wide_tool_counts_nothing_behind_a_wall, 0, 4);
    tcase_add_test(tests, a_short_cable_reaches_a_quarter_disc);
    tcase_add_test(tests, a_region_is_the_union_of_its_shapes_less_their_own_holes);
    tcase_add_test(tests, only_transits_keep_the_preferred_clearance);
    tcase_add_test(tests, with_nothing_left_it_goes_straight_to_the_finish);
    tcase_add_test(tests, it_ends_at_a_point_or_in_a_state);
    tcase_add_test(tests, a_start_that_breaks_a_rule_is_mended_by_the_first_leg);
    tcase_add_test(tests, a_trapped_robot_covers_its_own_side);
    tcase_add_test(tests, a_plan_that_runs_out_of_time_says_so);
    tcase_add_test(tests, mistakes_are_refused_with_their_cure);
}
