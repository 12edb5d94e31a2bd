/* Answers worked out on paper. Most use one block, 4 wide and 12 high, in a room of 30 x 30. */
#include "support/plans.h"

#include <math.h>

#define BLOCK LINE({10, 4}, {14, 4}, {14, 16}, {10, 16})
#define ANCHOR ((tether_point){2, 10})

static tether_request leg_to(const tether_point *goal, double cable) {
    tether_request r = request_for(TETHER_TASK_TP, ANCHOR, cable);
    r.goals = goal;
    r.goal_count = 1;
    return r;
}

static void assert_refused(scope *s, const tether_map *map, const tether_request *r,
                           tether_status status, const char *field) {
    tether_error error;
    try_solve(s, map, r, &error);
    ck_assert_str_eq(tether_status_name(error.status), tether_status_name(status));
    ck_assert_str_eq(error.field, field);
}

static const tether_skipped *why_unreachable(scope *s, const tether_map *map,
                                             const tether_request *r) {
    tether_error error;
    const tether_result *result = try_solve(s, map, r, &error);
    ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
    return result->skipped[0];
}

SCOPED_TEST(the_cable_may_be_exactly_long_enough) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_request r = leg_to(&(tether_point){22, 10}, 24);
    ck_assert_double_eq_tol(must_solve(s, map, &r)->length, 24, 1e-9);
    r.tether_length = 23.9999;
    assert_refused(s, map, &r, TETHER_UNREACHABLE, "/goal");
    ck_assert_double_eq_tol(why_unreachable(s, map, &r)->required_tether_length, 24, 1e-9);
}

SCOPED_TEST(a_short_cable_must_unwind_first) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_request r = leg_to(&(tether_point){14, 1}, 40);
    r.start = pose_on(LINE({2, 10}, {2, 28}, {28, 28}, {14, 12}));
    ck_assert_double_eq_tol(must_solve(s, map, &r)->length, 11, 1e-9);
    r.tether_length = 20;
    assert_same_line(must_solve(s, map, &r)->path,
                     LINE({14, 12}, {14, 16}, {10, 16}, {10, 4}, {14, 1}));
}

SCOPED_TEST(each_finish_ends_where_it_says) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_request r = leg_to(&(tether_point){2, 20}, 40);
    r.task = TETHER_TASK_TMV;
    r.start = pose_on(LINE({2, 10}, {2, 13}));
    const double lengths[] = {
        [TETHER_FINISH_HOME] = 17, [TETHER_FINISH_START] = 14, [TETHER_FINISH_LAST_GOAL] = 7};
    for (size_t i = 0; i < COUNT(lengths); i++) {
        r.finish = (tether_finish)i;
        ck_assert_double_eq_tol(must_solve(s, map, &r)->length, lengths[i], 1e-9);
    }
}

SCOPED_TEST(skipping_every_goal_still_goes_home) {
    tether_request r = leg_to((tether_point[]){{12, 10}, {31, 1}, {29, 29}}, 12);
    r.task = TETHER_TASK_TTSP;
    r.goal_count = 3;
    r.skip_unreachable = true;
    r.start = (tether_pose){.kind = TETHER_POSE_POINT, .position = {2, 15}};
    const tether_result *plan = must_solve(s, room_with(s, &BLOCK, 1), &r);
    ck_assert(plan->optimal && plan->leg_count == 1 &&
              has_warning(plan, "assumed_shortest_tether"));
    ck_assert_double_eq_tol(plan->length, 5, 1e-9);
    ck_assert_int_eq(plan->skipped[0]->reason, TETHER_REASON_IN_OBSTACLE);
    ck_assert_int_eq(plan->skipped[1]->reason, TETHER_REASON_OUTSIDE_MAP);
    ck_assert_int_eq(plan->skipped[2]->reason, TETHER_REASON_TETHER_TOO_SHORT);
}

SCOPED_TEST(an_anchor_on_a_wall_has_its_home_where_the_robot_fits) {
    tether_request r = leg_to(&(tether_point){5, 5}, 99);
    r.anchor = (tether_point){0, 0};
    r.robot_radius = 1;
    const tether_map *map = room_with(s, &BLOCK, 1);
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert_double_eq_tol(plan->start->paid_out, sqrt(2), 1e-5);
    ck_assert_double_eq_tol(plan->end->paid_out, 5 * sqrt(2), 1e-9);
    r.tether_length = 1.4;
    assert_refused(s, map, &r, TETHER_ANCHOR_BLOCKED, "/anchor");
}

SCOPED_TEST(snapping_never_passes_through_a_wall) {
    const tether_line walls[] = {LINE({20, 0}, {20.1, 0}, {20.1, 25}, {20, 25}),
                                 LINE({21, 0}, {30, 0}, {30, 25}, {21, 25})};
    const tether_map *map = room_with(s, walls, 2);
    tether_request r = leg_to(&(tether_point){20.3, 10}, 99);
    r.robot_radius = 1;
    r.snap = 3;
    ck_assert_int_eq(why_unreachable(s, map, &r)->reason, TETHER_REASON_ROBOT_DOES_NOT_FIT);
    r.goals = &(tether_point){20.02, 10};
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(has_warning(plan, "snapped"));
    ck_assert_double_eq_tol(plan->end->position.x, 19, 1e-5);
}

SCOPED_TEST(impossible_tethers_are_named) {
    const tether_line obstacles[] = {BLOCK, LINE({10, 17}, {14, 17}, {14, 20}, {10, 20})};
    const tether_map *map = room_with(s, obstacles, 2);
    tether_request r = leg_to(&ANCHOR, 40);
    r.robot_radius = 0.6;
    const tether_line tethers[] = {LINE({2, 10}, {20, 10}), LINE({3, 10}, {4, 10}),
                                   LINE({2, 10}, {2, 25}, {20, 25}, {20, 2}, {2, 2}, {2, 25})};
    for (size_t i = 0; i < COUNT(tethers); i++) {
        r.start = pose_on(tethers[i]);
        assert_refused(s, map, &r, TETHER_INVALID_TETHER, "/start/tether");
    }
    r.start = pose_on(LINE({2, 10}, {9.9, 10}));
    assert_refused(s, map, &r, TETHER_START_BLOCKED, "/start");
}

SCOPED_TEST(a_tether_rounded_into_a_corner_is_accepted) {
    tether_request r = leg_to(&ANCHOR, 40);
    r.start = pose_on(LINE({2, 10}, {10.000005, 15.999995}, {13.999995, 15.999995}, {20, 8}));
    assert_same_line(must_solve(s, room_with(s, &BLOCK, 1), &r)->start->tether,
                     LINE({2, 10}, {10, 16}, {14, 16}, {20, 8}));
}

static bool crosses(scope *s, tether_line tether) {
    tether_request r = request_for(TETHER_TASK_TR, tether.points[0], 999);
    r.start = pose_on(tether);
    return must_solve(s, room_with(s, &BLOCK, 1), &r)->start->self_crossing;
}

SCOPED_TEST(strands_on_one_wall_cross_only_if_they_must) {
    ck_assert(!crosses(s, LINE({2, 10}, {10, 16}, {14, 16}, {14, 4}, {10, 4}, {8, 12})));
    ck_assert(crosses(s, LINE({2, 10}, {10, 16}, {14, 16}, {14, 4}, {10, 4}, {8, 20})));
    /* The second turn comes in under the first, and leaves over it. */
    ck_assert(crosses(s, LINE({2, 10}, {10, 16}, {14, 16}, {14, 4}, {10, 4}, {10, 16}, {12, 20})));
    /* From an anchor on the block, each turn can lie outside the one before. */
    ck_assert(!crosses(
        s, LINE({10, 10}, {10, 16}, {14, 16}, {14, 4}, {10, 4}, {10, 16}, {14, 16}, {20, 10})));
}

SCOPED_TEST(a_cable_wound_many_times_is_followed) {
    enum { POINTS = 100000 };
    tether_point *trail = NEW(s, tether_point, POINTS);
    tether_line block = BLOCK;
    for (int i = 0; i < POINTS; i++) {
        trail[i] = block.points[i % 4];
    }
    tether_request r = request_for(TETHER_TASK_TR, trail[0], 1e6);
    r.start = pose_on((tether_line){trail, POINTS});
    const tether_result *plan = must_solve(s, room_with(s, &block, 1), &r);
    ck_assert(!plan->start->self_crossing);
    ck_assert_double_eq_tol(plan->length, POINTS * 8.0 - 12, 1e-6);
}

static tether_point turned(double angle, double x, double y) {
    return (tether_point){x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)};
}

static tether_line turned_ring(scope *s, double angle, tether_line ring) {
    tether_point *points = NEW(s, tether_point, ring.count);
    for (size_t i = 0; i < ring.count; i++) {
        points[i] = turned(angle, ring.points[i].x, ring.points[i].y);
    }
    return (tether_line){points, ring.count};
}

static void assert_walled_off(scope *s, double angle, const tether_line *obstacles, size_t count,
                              double x) {
    tether_point goal = turned(angle, x, 16);
    tether_request r = leg_to(&goal, 999);
    r.anchor = turned(angle, x - 4, 16);
    tether_line room = turned_ring(s, angle, LINE({0, 0}, {30, 0}, {30, 30}, {0, 30}));
    const tether_map *map =
        keep_map(s, tether_map_from_polygons(room, obstacles, count, NULL, NULL));
    ck_assert_int_eq(why_unreachable(s, map, &r)->reason, TETHER_REASON_DISCONNECTED);
}

/* Rounding to the lattice must not open a gap where tips rest on a slanted side. */
SCOPED_TEST(turned_obstacles_that_touch_stay_closed) {
    double angle = 7 * random_unit(random);
    tether_line obstacles[7] = {turned_ring(s, angle, LINE({1, -1}, {29, -1}, {29, 15}, {1, 15}))};
    for (size_t i = 1; i < COUNT(obstacles); i++) {
        double x = 4.0 * (double)i + random_unit(random);
        obstacles[i] = turned_ring(s, angle, LINE({x, 15}, {x + 1, 31}, {x - 1, 31}));
    }
    for (int i = 1; i < (int)COUNT(obstacles); i++) {
        assert_walled_off(s, angle, obstacles, COUNT(obstacles), 4 * i + 2.5);
    }
}

SCOPED_TEST(a_wall_is_solid_however_thin) {
    double angle = 7 * random_unit(random), x = 10 + 1e-6 * pow(1e-3, random_unit(random));
    tether_line wall = turned_ring(s, angle, LINE({10, -1}, {x, -1}, {x, 31}, {10, 31}));
    assert_walled_off(s, angle, &wall, 1, 12);
}

SCOPED_TEST(a_goal_where_obstacles_touch_is_taken_from_the_nearer_side) {
    const tether_line obstacles[] = {BLOCK, LINE({14, 16}, {18, 16}, {18, 20}, {14, 20})};
    const tether_map *map = room_with(s, obstacles, 2);
    tether_request r = leg_to(&(tether_point){14, 16}, 1.5);
    for (int side = -1; side <= 1; side += 2) {
        r.anchor = (tether_point){14 + side, 16 - side};
        ck_assert(has_warning(must_solve(s, map, &r), "ambiguous_point"));
    }
}

SCOPED_TEST(a_trail_that_ends_in_a_wall_stays_on_its_side) {
    tether_request r = leg_to(&ANCHOR, 40);
    r.snap = 0.2;
    r.start = pose_on(LINE({2, 10}, {10.08, 10}));
    ck_assert_double_eq_tol(
        must_solve(s, room_with(s, &LINE({10, 4}, {10.1, 4}, {10.1, 16}, {10, 16}), 1), &r)->length,
        8, 1e-6);
}

SCOPED_TEST(repaired_rings_never_shrink) {
    const tether_line rings[] = {
        LINE({10, 4}, {14, 16}, {10, 16}, {14, 4}), /* bow tie */
        LINE({10, 4}, {14, 4}, {14, 16}, {10, 16}, {10, 4}, {14, 4}, {14, 16},
             {10, 16}),                                                /* twice */
        LINE({10, 4}, {14, 4}, {14, 16}, {10, 16}, {14, 16}, {13, 5}), /* spike */
    };
    tether_request r = leg_to(&(tether_point){22, 10}, 99);
    for (size_t i = 0; i < COUNT(rings); i++) {
        const tether_map *map = room_with(s, &rings[i], 1);
        ck_assert_str_eq(tether_map_describe(map)->warnings[0].code, "repaired_polygon");
        r.start = pose_on(LINE({2, 10}, {12, 15}, {12, 20}));
        assert_refused(s, map, &r, TETHER_INVALID_TETHER, "/start/tether");
    }
    r.start.kind = TETHER_POSE_HOME;
    ck_assert_double_eq_tol(
        must_solve(s, room_with(s, &LINE({12, 2.5}, {12, 17.5}, {12, 9}), 1), &r)->length, 25,
        1e-5);
}

SCOPED_TEST(bad_values_name_their_field) {
    tether_request shaped = leg_to(&ANCHOR, 40);
    shaped.spacing = -1;
    assert_refused(s, room_with(s, NULL, 0), &shaped, TETHER_INVALID_REQUEST, "/spacing");
    shaped.preferred_clearance = NAN;
    assert_refused(s, room_with(s, NULL, 0), &shaped, TETHER_INVALID_REQUEST,
                   "/preferred_clearance");
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = leg_to(&(tether_point){NAN, 0}, 9);
    assert_refused(s, map, &r, TETHER_INVALID_REQUEST, "/goal");
    r.robot_radius = 1;
    r.tolerance = 0;
    assert_refused(s, map, &r, TETHER_INVALID_REQUEST, "/tolerance");
    r.tether_length = -1;
    assert_refused(s, map, &r, TETHER_INVALID_REQUEST, "/tether_length");
    assert_refused(s, map, &(tether_request){0}, TETHER_INVALID_REQUEST, "");
    tether_error error;
    ck_assert_ptr_null(tether_map_from_polygons(BLOCK, &LINE({1, 1}, {1, 1}), 1, NULL, &error));
    ck_assert_str_eq(error.field, "/obstacles/0");
}

SCOPED_TEST(outlines_part_where_obstacles_touch) {
    const tether_line obstacles[] = {BLOCK, LINE({14, 16}, {18, 16}, {18, 20}),
                                     LINE({0, 25}, {3, 24}, {3, 26})};
    tether_request r = request_for(TETHER_TASK_OUTLINE, ANCHOR, 0);
    const tether_result *outline = must_solve(s, room_with(s, obstacles, 3), &r);
    ck_assert_uint_eq(outline->polygon_count, 1);
    ck_assert_uint_eq(outline->polygons[0].hole_count, 3);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_cable_may_be_exactly_long_enough);
    tcase_add_test(tests, a_short_cable_must_unwind_first);
    tcase_add_test(tests, each_finish_ends_where_it_says);
    tcase_add_test(tests, skipping_every_goal_still_goes_home);
    tcase_add_test(tests, an_anchor_on_a_wall_has_its_home_where_the_robot_fits);
    tcase_add_test(tests, snapping_never_passes_through_a_wall);
    tcase_add_test(tests, impossible_tethers_are_named);
    tcase_add_test(tests, a_tether_rounded_into_a_corner_is_accepted);
    tcase_add_test(tests, strands_on_one_wall_cross_only_if_they_must);
    tcase_add_loop_test(tests, turned_obstacles_that_touch_stay_closed, 0, seeds(200));
    tcase_add_loop_test(tests, a_wall_is_solid_however_thin, 0, seeds(200));
    tcase_add_test(tests, a_goal_where_obstacles_touch_is_taken_from_the_nearer_side);
    tcase_add_test(tests, a_trail_that_ends_in_a_wall_stays_on_its_side);
    tcase_add_test(tests, a_cable_wound_many_times_is_followed);
    tcase_add_test(tests, repaired_rings_never_shrink);
    tcase_add_test(tests, bad_values_name_their_field);
    tcase_add_test(tests, outlines_part_where_obstacles_touch);
}
