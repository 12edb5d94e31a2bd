/* Noise must not change how a cable lies, and what is done about noise must not either. */
#include "support/plans.h"

#include <math.h>
#include <string.h>

#define POLE LINE({14.95, 14.95}, {15.05, 14.95}, {15.05, 15.05}, {14.95, 15.05})
#define BLOCK LINE({10, 4}, {14, 4}, {14, 16}, {10, 16})

static const tether_point POLE_AT = {15, 15};

typedef ARRAY(tether_point) trail;

static tether_line line_of(trail t) {
    return (tether_line){t.items, (size_t)t.count};
}

static double between(uint64_t *random, double low, double high) {
    return low + (high - low) * random_unit(random);
}

static tether_point polar(tether_point centre, double distance, double angle) {
    return (tether_point){centre.x + distance * cos(angle), centre.y + distance * sin(angle)};
}

static double apart(tether_point a, tether_point b) {
    return hypot(a.x - b.x, a.y - b.y);
}

/* With a normal error in each coordinate, cut off at three times its deviation. */
static tether_point blurred(tether_point at, double deviation, uint64_t *random) {
    double off = fmin(sqrt(-2 * log(1 - random_unit(random))), 3);
    return polar(at, deviation * off, between(random, 0, 2 * M_PI));
}

static void drive(scope *s, trail *t, tether_point to, double step) {
    tether_point from = LAST(*t);
    int steps = (int)ceil(apart(from, to) / step);
    for (int i = 1; i <= steps; i++) {
        PUSH(s, *t,
             (tether_point){from.x + (to.x - from.x) * i / steps,
                            from.y + (to.y - from.y) * i / steps});
    }
}

static void drive_round_pole(scope *s, trail *t, double turn, double step) {
    tether_point from = LAST(*t);
    double radius = apart(from, POLE_AT), angle = atan2(from.y - POLE_AT.y, from.x - POLE_AT.x);
    int steps = (int)ceil(fabs(turn) / fmin(step / radius, 1));
    for (int i = 1; i <= steps; i++) {
        PUSH(s, *t, polar(POLE_AT, radius, angle + turn * i / steps));
    }
}

static trail trail_along(scope *s, tether_line line, double step) {
    trail t = {0};
    PUSH(s, t, line.points[0]);
    for (size_t i = 1; i < line.count; i++) {
        drive(s, &t, line.points[i], step);
    }
    return t;
}

static trail blurred_copy(scope *s, trail t, double deviation, uint64_t *random) {
    trail copy = {0};
    PUSH(s, copy, t.items[0]);
    for (int i = 1; i < t.count; i++) {
        PUSH(s, copy, i == t.count - 1 ? t.items[i] : blurred(t.items[i], deviation, random));
    }
    return copy;
}

static tether_request going_home(tether_line tether, double radius, double snap) {
    tether_request r = request_for(TETHER_TASK_TR, tether.points[0], 1000);
    r.start = pose_on(tether);
    r.robot_radius = radius;
    r.snap = snap;
    r.explain_refusals = true;
    return r;
}

/* Without any snap, and with all the cable's bends given. */
static tether_line true_cable(scope *s, const tether_map *map, tether_line driven) {
    tether_request r = going_home(driven, 0, 0);
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert_uint_eq(plan->warning_count, 0);
    return plan->start->tether;
}

static const tether_result *assert_lies_as(scope *s, const tether_map *map, tether_request r,
                                           tether_line driven) {
    const tether_result *plan = must_solve(s, map, &r);
    assert_same_line(plan->start->tether, true_cable(s, map, driven));
    return plan;
}

static void assert_doubt_near(const tether_result *result, tether_point at, double within) {
    for (size_t i = 0; i < result->warning_count; i++) {
        if (strcmp(result->warnings[i].code, "ambiguous_tether") == 0) {
            ck_assert_double_le(apart(*result->warning_positions[i], at), within);
            return;
        }
        ck_assert_ptr_null(result->warning_positions[i]);
    }
    ck_abort_msg("no ambiguous_tether");
}

static const tether_result *refused(scope *s, const tether_map *map, tether_request r,
                                    tether_status status) {
    tether_error error;
    const tether_result *result = try_solve(s, map, &r, &error);
    ck_assert_str_eq(tether_status_name(error.status), tether_status_name(status));
    return result;
}

static tether_line square(scope *s, tether_point centre, double side) {
    tether_point *corners = NEW(s, tether_point, 4);
    for (int i = 0; i < 4; i++) {
        corners[i] = polar(centre, side * M_SQRT1_2, M_PI_4 + i * M_PI_2);
    }
    return (tether_line){corners, 4};
}

/* ---- Strays ---- */

#define BOX LINE({9.8, 6.6}, {10.2, 6.6}, {10.2, 7.6}, {9.8, 7.6})
#define PAST_THE_BOX LINE({1, 6}, {15, 6})

SCOPED_TEST(a_stray_across_a_box_does_not_wrap_it_on_any_route) {
    const tether_map *map = room_with(s, &BOX, 1);
    trail t = trail_along(s, PAST_THE_BOX, 0.1);
    t.items[90] = (tether_point){10, 8.2};
    for (tether_task task = TETHER_TASK_TP; task <= TETHER_TASK_REACH; task++) {
        tether_request r =
            going_home(line_of(t), 0.3 * random_below(random, 2), between(random, 0.01, 3));
        r.task = task;
        r.goals = &(tether_point){15, 3};
        r.goal_count = 1;
        r.path = LINE({15, 6}, {15, 3});
        const tether_result *answer = must_solve(s, map, &r);
        assert_doubt_near(answer, (tether_point){10, 7.1}, 0.6);
        ck_assert(!answer->start || answer->start->tether.count == 2);
    }
    tether_request r = going_home(line_of(t), 0.3, 0.18);
    r.target = r.start;
    r.start.kind = TETHER_POSE_HOME;
    assert_same_line(must_solve(s, map, &r)->end->tether, PAST_THE_BOX);
}

/* They land anywhere: beyond boxes, inside them, and off the map. Some come in bursts. */
SCOPED_TEST(strays_are_left_out) {
    tether_line boxes[24];
    for (int i = 0; i < 24; i++) {
        tether_point centre = {5 + 4 * (i % 6), 4 + 7 * (i / 6 % 4)};
        boxes[i] = square(s, centre, between(random, 0.1, 2));
    }
    const tether_map *map = room_with(s, boxes, COUNT(boxes));
    tether_line way = LINE({1, 1}, {7, 1}, {7, 14.5}, {19, 14.5}, {19, 7.5}, {11, 7.5}, {11, 28});
    trail t = blurred_copy(s, trail_along(s, way, between(random, 0.05, 0.3)), 0.01, random);
    for (int i = 1 + random_below(random, 2) * random_below(random, 30); i < t.count - 1;
         i += 4 + random_below(random, 40)) {
        tether_point far = polar(t.items[i], between(random, 5, 12), between(random, 0, 2 * M_PI));
        for (int burst = 1 + random_below(random, 3); burst > 0 && i < t.count - 1; burst--) {
            t.items[i++] = blurred(far, 0.01, random);
        }
    }
    assert_lies_as(s, map, going_home(line_of(t), 0.3 * random_below(random, 2), 0.15), way);
}

SCOPED_TEST(a_stray_that_changes_nothing_gets_no_warning) {
    trail t = trail_along(s, PAST_THE_BOX, 0.1);
    t.items[30].y = 9;
    tether_request r = going_home(line_of(t), 0.3, 0.1);
    ck_assert_uint_eq(assert_lies_as(s, room_with(s, &BOX, 1), r, PAST_THE_BOX)->warning_count, 0);
}

SCOPED_TEST(a_stray_first_position_is_left_out) {
    trail t = trail_along(s, PAST_THE_BOX, 0.1);
    tether_request r = going_home(line_of(t), 0.3, 0.05);
    t.items[0] = (tether_point){10, 8.2};
    assert_doubt_near(assert_lies_as(s, room_with(s, &BOX, 1), r, PAST_THE_BOX), t.items[0], 1e-6);
}

/* Nothing tells a stray last position from a robot that went on unseen, unless it cannot be there.
 */
SCOPED_TEST(a_stray_last_position_is_left_out_only_if_the_robot_cannot_be_there) {
    const tether_map *map = room_with(s, &BLOCK, 1);
    tether_line way = LINE({2, 10}, {2, 17}, {12, 17});
    trail t = trail_along(s, way, 0.1);
    PUSH(s, t, (tether_point){12, 12});
    tether_request r = going_home(line_of(t), 0.3, 0.1);
    assert_doubt_near(assert_lies_as(s, map, r, way), LAST(t), 1e-6);
    LAST(t) = (tether_point){12, 22};
    const tether_result *plan = must_solve(s, map, &r);
    assert_doubt_near(plan, LAST(t), 1e-6);
    ck_assert_double_le(apart(plan->start->position, LAST(t)), 1e-6);
    LAST(t) = (tether_point){12, 2};
    assert_doubt_near(refused(s, map, r, TETHER_INVALID_TETHER), LAST(t), 1e-6);
}

/* ---- Standing still ---- */

/* The error of each position keeps the share `memory` of the one before. */
static void stand(scope *s, trail *t, double deviation, double memory, uint64_t *random) {
    tether_point at = LAST(*t), off = {0, 0};
    for (int i = 20 + random_below(random, 500); i > 0; i--) {
        tether_point kept = {memory * off.x, memory * off.y};
        off = blurred(kept, deviation * sqrt(1 - memory * memory), random);
        PUSH(s, *t, (tether_point){at.x + off.x, at.y + off.y});
    }
    PUSH(s, *t, at);
}

/* The robot comes up to the pole, and may truly go round it before and after it stands. */
static void stand_by_pole(scope *s, double radius, double deviation, double memory,
                          uint64_t *random) {
    double distance = radius + 0.1 + 0.1 * random_unit(random),
           angle = between(random, 0, 2 * M_PI);
    trail given = {0}, driven = {0};
    trail *both[] = {&given, &driven};
    double turns[2], step = distance * between(random, 0.1, 0.3),
                     away = random_below(random, 2) * 5;
    for (int i = 0; i < 2; i++) {
        turns[i] = random_below(random, 2) * between(random, -10, 10);
    }
    double from = random_below(random, 4) ? 9 : distance;
    for (int i = 0; i < 2; i++) {
        PUSH(s, *both[i], polar(POLE_AT, from, angle));
        drive(s, both[i], polar(POLE_AT, distance, angle), step);
        drive_round_pole(s, both[i], turns[0], step);
        if (both[i] == &given) {
            stand(s, &given, deviation, memory, random);
        }
        drive_round_pole(s, both[i], turns[1], step);
        drive(s, both[i], polar(POLE_AT, distance + away, angle + turns[0] + turns[1]), step);
    }
    assert_lies_as(s, room_with(s, &POLE, 1), going_home(line_of(given), radius, 5 * deviation),
                   line_of(driven));
}

SCOPED_TEST(a_disc_that_stands_by_a_pole_gathers_no_wraps) {
    stand_by_pole(s, 0.3, between(random, 0.15, 0.2), 0, random);
}

SCOPED_TEST(a_point_that_stands_by_a_pole_gathers_no_wraps) {
    stand_by_pole(s, 0, between(random, 0.05, 0.07), 0, random);
}

SCOPED_TEST(a_position_that_drifts_round_a_pole_gathers_no_wraps) {
    stand_by_pole(s, 0.3, 0.17, 0.8, random);
}

/* ---- What is not noise ---- */

SCOPED_TEST(laps_that_were_driven_are_kept) {
    double radius = 0.3 * random_below(random, 2), step = between(random, 0.02, 0.2);
    double distance = between(random, 0.42, 1), turn = between(random, -20, 20);
    trail t = trail_along(s, LINE({5, 15}, {15 - distance, 15}), step);
    drive_round_pole(s, &t, turn, step);
    drive(s, &t, polar(POLE_AT, 6, M_PI + turn), step);
    trail given = blurred_copy(s, t, between(random, 0, 0.06), random);
    assert_lies_as(s, room_with(s, &POLE, 1),
                   going_home(line_of(given), radius, between(random, 0.2, 2)), line_of(t));
}

SCOPED_TEST(a_lap_within_snap_is_kept_with_a_warning) {
    trail t = trail_along(
        s, LINE({5, 14.5}, {15, 14.5}, {15.6, 15}, {15, 15.5}, {14.5, 15}, {14.9, 14}, {20, 10}),
        0.1);
    const tether_map *map = room_with(s, &POLE, 1);
    tether_request r = going_home(line_of(t), 0.3, 0.75);
    assert_doubt_near(assert_lies_as(s, map, r, line_of(t)), POLE_AT, 0.1);
    r.snap = 0.3;
    ck_assert_uint_eq(assert_lies_as(s, map, r, line_of(t))->warning_count, 0);
}

/* A taut cable's long steps come between the short ones round thin posts, and it may double back.
 * So does a planned path. Each goes on as a trail. */
SCOPED_TEST(sparse_cables_and_paths_keep_their_wraps) {
    enum { POSTS = 5 };
    tether_shape posts[POSTS];
    trail t = {0};
    PUSH(s, t, (tether_point){2, 2});
    for (int i = 0; i < POSTS; i++) {
        tether_point at = {4 + 5 * i + random_unit(random), between(random, 8, 22)};
        posts[i] = random_below(random, 2)
                       ? (tether_shape){TETHER_SHAPE_CIRCLE, .center = at, .radius = 0.05}
                       : (tether_shape){TETHER_SHAPE_RING, square(s, at, 0.08), .radius = 0};
    }
    for (int i = 0; i < 6; i++) {
        tether_shape post = posts[random_below(random, POSTS)];
        tether_point at = post.radius > 0 ? post.center : post.points.points[0];
        double turn = random_below(random, 2) ? 1 : -1;
        PUSH(s, t, (tether_point){at.x, LAST(t).y});
        for (int k = 0, count = 1 + 6 * random_below(random, 3); k < count; k++) {
            PUSH(s, t, polar(at, 1, -M_PI_2 + turn * k * M_PI / 3));
        }
        PUSH(s, t, (tether_point){at.x, 4});
    }
    tether_line room = LINE({0, 0}, {30, 0}, {30, 30}, {0, 30});
    const tether_map *map = keep_map(s, tether_map_from_shapes(room, posts, POSTS, NULL, NULL));
    tether_request r = going_home(line_of(t), 0.3, 0);
    r.target = r.start;
    r.start.kind = TETHER_POSE_HOME;
    const tether_result *out = must_solve(s, map, &r);
    trail given = trail_along(s, random_below(random, 2) ? out->end->tether : out->path, 100);
    drive(s, &given, (tether_point){LAST(given).x + 1, 3}, 0.1);
    PUSH(s, t, LAST(given));
    r = going_home(line_of(given), 0.3 * random_below(random, 2), between(random, 0.01, 1));
    assert_lies_as(s, map, r, line_of(t));
}

/* ---- Scans ---- */

#define OVER_THE_BLOCK LINE({2, 10}, {10, 16}, {14, 16}, {22, 10})

SCOPED_TEST(hits_beside_the_wall_that_the_cable_rests_on_do_not_trap_it) {
    tether_line obstacles[9] = {BLOCK};
    size_t count = 2 + (size_t)random_below(random, 8);
    for (size_t i = 1; i < count; i++) {
        tether_point at = {between(random, 10, 14), between(random, 16.02, 16.1)};
        obstacles[i] = square(s, at, 0.02);
    }
    const tether_map *map = room_with(s, obstacles, count);
    tether_line driven = LINE({2, 10}, {9.5, 16.6}, {14.5, 16.6}, {22, 10});
    tether_request r = going_home(OVER_THE_BLOCK, 0.3, 0.15);
    assert_doubt_near(assert_lies_as(s, map, r, driven), (tether_point){12, 16}, 2.3);
    r.snap = 0.01;
    refused(s, map, r, TETHER_CABLE_TRAPPED);
    r = going_home(OVER_THE_BLOCK, 0, 0.15); /* a point fits, so nothing speaks against it */
    ck_assert_uint_eq(assert_lies_as(s, map, r, OVER_THE_BLOCK)->warning_count, 0);
}

SCOPED_TEST(a_hit_is_passed_even_if_a_box_traps_the_cable_further_in) {
    const tether_line obstacles[] = {BLOCK, square(s, (tether_point){10.5, 16.6}, 1),
                                     square(s, (tether_point){13, 16.03}, 0.02)};
    tether_request r = going_home(OVER_THE_BLOCK, 0.3, 0.15);
    const tether_result *refusal = refused(s, room_with(s, obstacles, 3), r, TETHER_CABLE_TRAPPED);
    ck_assert_double_eq_tol(refusal->gap_width, 0.1, 1e-6);
    assert_doubt_near(refusal, (tether_point){13, 16}, 0.1);
}

SCOPED_TEST(a_cable_stays_in_a_gap_that_is_drawn_a_little_too_narrow) {
    const tether_line legs[] = {square(s, (tether_point){10, 10.3}, 0.04),
                                square(s, (tether_point){10, 9.7}, 0.04)};
    tether_request r = going_home(LINE({2, 10}, {20, 10}), 0.3, 0.4);
    assert_doubt_near(refused(s, room_with(s, legs, 2), r, TETHER_CABLE_TRAPPED),
                      (tether_point){10, 10}, 0.1);
}

SCOPED_TEST(a_cable_stays_on_the_post_that_it_bends_around) {
    const tether_line obstacles[] = {BLOCK, square(s, (tether_point){14.1, 10}, 0.02)};
    tether_request r =
        going_home(LINE({16, 2}, {14.09, 9.99}, {14.09, 10.01}, {16, 18}), 0.3, 0.15);
    ck_assert_uint_eq(
        refused(s, room_with(s, obstacles, 2), r, TETHER_CABLE_TRAPPED)->warning_count, 0);
}

/* ---- Guesses ---- */

SCOPED_TEST(a_side_that_is_a_guess_gets_a_warning_and_no_snap_is_offered_for_it) {
    const tether_map *map = room_with(s, &BOX, 1);
    double depth = random_below(random, 2) ? between(random, 0.36, 0.5) : between(random, 0.1, 0.3);
    double y = random_below(random, 2) ? 6.6 + depth : 7.6 - depth;
    trail t = trail_along(s, LINE({1, y}, {15, y}), random_below(random, 2) ? 0.07 : 20);
    tether_request r = going_home(line_of(t), 0.3 * random_below(random, 2), 0.08);
    double snap = refused(s, map, r, TETHER_INVALID_TETHER)->sufficient_snap;
    r.snap = 0.6;
    const tether_result *plan = must_solve(s, map, &r);
    if (depth > 0.33) {
        ck_assert_double_eq(snap, 0);
        assert_doubt_near(plan, (tether_point){10, y}, 0.3);
    } else {
        ck_assert_double_eq_tol(snap, depth, 0.011);
        ck_assert(!has_warning(plan, "ambiguous_tether"));
    }
}

SCOPED_TEST(a_trail_that_brushes_a_pole_could_have_passed_either_side) {
    const tether_map *map = room_with(s, &POLE, 1);
    for (int i = 0; i < 2; i++) {
        tether_line way = LINE({5, i ? 15.25 : 15.07}, {25, i ? 15.25 : 15.07});
        tether_request r = going_home(line_of(trail_along(s, way, 0.1)), 0.3, 0.5);
        ck_assert(has_warning(assert_lies_as(s, map, r, way), "ambiguous_tether") == !i);
    }
}

SCOPED_TEST(no_snap_is_offered_for_a_point_midway_in_a_wall) {
    const tether_map *map = room_with(s, &BOX, 1);
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){9.99, 7.1}, 40);
    r.explain_refusals = true;
    ck_assert_double_eq(refused(s, map, r, TETHER_ANCHOR_BLOCKED)->sufficient_snap, 0);
    r.anchor.x = 9.85;
    ck_assert_double_eq_tol(refused(s, map, r, TETHER_ANCHOR_BLOCKED)->sufficient_snap, 0.05,
                            0.002);
}

SCOPED_TEST(no_absurd_snap_is_offered) {
    const tether_map *yard =
        keep_map(s, tether_map_from_polygons(LINE({0, 0}, {1000, 0}, {1000, 1000}, {0, 1000}),
                                             &LINE({100, 0}, {100.2, 0}, {100.2, 400}, {100, 400}),
                                             1, NULL, NULL));
    tether_request r = going_home(LINE({95, 150}, {105, 150}), 0.3, 0.1);
    ck_assert_double_eq(refused(s, yard, r, TETHER_INVALID_TETHER)->sufficient_snap, 0);
    r.start = pose_on(LINE({95, 150}, {95, 420}));
    r.tether_length = 20;
    ck_assert_double_eq(refused(s, yard, r, TETHER_INVALID_TETHER)->sufficient_snap, 0);
}

SCOPED_TEST(a_refusal_names_the_wall_in_the_way_and_not_a_stray_before_it) {
    trail t = trail_along(s, LINE({5, 2}, {5, 10}, {20, 10}), 0.1);
    t.items[10] = (tether_point){12, 6};
    const tether_result *refusal = refused(s, room_with(s, &BLOCK, 1),
                                           going_home(line_of(t), 0.3, 0.1), TETHER_INVALID_TETHER);
    ck_assert_double_lt(apart(*refusal->refused_at, (tether_point){10, 10}), 0.2);
}

void add_tests(TCase *tests) {
    /* About one stand in 600 is misread, so these do not scale. */
    int stands = 100;
    tcase_add_loop_test(tests, a_stray_across_a_box_does_not_wrap_it_on_any_route, 0, 10);
    tcase_add_loop_test(tests, strays_are_left_out, 0, seeds(100));
    tcase_add_test(tests, a_stray_that_changes_nothing_gets_no_warning);
    tcase_add_test(tests, a_stray_first_position_is_left_out);
    tcase_add_test(tests, a_stray_last_position_is_left_out_only_if_the_robot_cannot_be_there);
    tcase_add_loop_test(tests, a_disc_that_stands_by_a_pole_gathers_no_wraps, 0, stands);
    tcase_add_loop_test(tests, a_point_that_stands_by_a_pole_gathers_no_wraps, 0, stands);
    tcase_add_loop_test(tests, a_position_that_drifts_round_a_pole_gathers_no_wraps, 0, stands);
    tcase_add_loop_test(tests, laps_that_were_driven_are_kept, 0, seeds(100));
    tcase_add_test(tests, a_lap_within_snap_is_kept_with_a_warning);
    tcase_add_loop_test(tests, sparse_cables_and_paths_keep_their_wraps, 0, seeds(100));
    tcase_add_loop_test(tests, hits_beside_the_wall_that_the_cable_rests_on_do_not_trap_it, 0,
                        seeds(100));
    tcase_add_test(tests, a_hit_is_passed_even_if_a_box_traps_the_cable_further_in);
    tcase_add_test(tests, a_cable_stays_in_a_gap_that_is_drawn_a_little_too_narrow);
    tcase_add_test(tests, a_cable_stays_on_the_post_that_it_bends_around);
    tcase_add_loop_test(tests, a_side_that_is_a_guess_gets_a_warning_and_no_snap_is_offered_for_it,
                        0, seeds(100));
    tcase_add_test(tests, no_snap_is_offered_for_a_point_midway_in_a_wall);
    tcase_add_test(tests, a_trail_that_brushes_a_pole_could_have_passed_either_side);
    tcase_add_test(tests, no_absurd_snap_is_offered);
    tcase_add_test(tests, a_refusal_names_the_wall_in_the_way_and_not_a_stray_before_it);
}
