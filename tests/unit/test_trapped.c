/* Cables through a gap that the robot does not fit, worked out on paper. */
#include "support/plans.h"

#include <math.h>
#include <string.h>

/* Two pallets with a slit between them, at [11, 10]. */
#define LOWER LINE({10, 7}, {12, 7}, {12, 9.9}, {10, 9.9})
#define UPPER LINE({10, 10.1}, {12, 10.1}, {12, 13}, {10, 13})
static const tether_point THROUGH[] = {{2, 10}, {20, 10}};

static const tether_map *pallets(scope *s) {
    return room_with(s, (const tether_line[]){LOWER, UPPER}, 2);
}

/* A wall across the room with the same slit, as under a door. */
static const tether_map *closed_door(scope *s) {
    const tether_line halves[] = {LINE({10, 0}, {12, 0}, {12, 9.9}, {10, 9.9}),
                                  LINE({10, 10.1}, {12, 10.1}, {12, 30}, {10, 30})};
    return room_with(s, halves, 2);
}

static tether_request held(tether_task task, const tether_point *goal, double cable) {
    tether_request r = request_for(task, (tether_point){2, 10}, cable);
    r.robot_radius = 0.5;
    r.start = pose_on((tether_line){THROUGH, 2});
    r.goals = goal;
    r.goal_count = goal != NULL;
    r.finish = TETHER_FINISH_LAST_GOAL;
    r.explain_refusals = true;
    return r;
}

static tether_error assert_trapped(scope *s, const tether_map *map, const tether_request *r,
                                   const char *field, tether_point gap) {
    tether_error error;
    const tether_result *result = try_solve(s, map, r, &error);
    ck_assert_str_eq(tether_status_name(error.status), "cable_trapped");
    ck_assert_str_eq(error.field, field);
    ck_assert_double_le(hypot(result->refused_at->x - gap.x, result->refused_at->y - gap.y), 0.01);
    return error;
}

static const tether_point SLIT = {12, 10};

SCOPED_TEST(the_robot_goes_on_with_its_cable_held) {
    const tether_map *maps[] = {pallets(s), closed_door(s)};
    for (int i = 0; i < 4; i++) {
        tether_request r =
            held(i / 2 ? TETHER_TASK_TP : TETHER_TASK_TTSP, &(tether_point){20, 16.1}, 21);
        const tether_result *plan = must_solve(s, maps[i % 2], &r);
        ck_assert(plan->optimal);
        ck_assert_double_eq_tol(plan->length, 6.1, 1e-6);
        assert_same_line(plan->end->tether, LINE({2, 10}, {12, 10.1}, {20, 16.1}));
    }
}

SCOPED_TEST(the_way_home_is_barred_at_the_gap) {
    const tether_map *maps[] = {pallets(s), closed_door(s)};
    for (size_t i = 0; i < COUNT(maps); i++) {
        tether_request r = held(TETHER_TASK_TMV, &(tether_point){20, 16}, 40);
        r.finish = TETHER_FINISH_START;
        ck_assert_double_eq_tol(must_solve(s, maps[i], &r)->length, 12, 1e-6);
        r.finish = TETHER_FINISH_HOME;
        assert_trapped(s, maps[i], &r, "/finish", SLIT);
        r.task = TETHER_TASK_TR;
        assert_trapped(s, maps[i], &r, "/target", SLIT);
        r.target = r.start;
        r.start.kind = TETHER_POSE_HOME;
        assert_trapped(s, maps[i], &r, "/target", SLIT);
        r.explain_refusals = false;
        tether_error error;
        ck_assert_ptr_null(try_solve(s, maps[i], &r, &error));
    }
}

SCOPED_TEST(a_goal_is_blamed_on_the_gap_only_if_unwinding_would_reach_it) {
    const tether_map *map = pallets(s);
    tether_request r = held(TETHER_TASK_TMV, &(tether_point){2, 13}, 20);
    assert_trapped(s, map, &r, "/goals/0", SLIT);
    assert_trapped(s, closed_door(s), &r, "/goals/0", SLIT);
    r.skip_unreachable = true;
    double required = must_solve(s, map, &r)->skipped[0]->required_tether_length;
    ck_assert_double_eq_tol(required, hypot(10, 0.1) + 2.9 + 10, 1e-6);
    r.tether_length = required;
    ck_assert_uint_eq(must_solve(s, map, &r)->skipped_count, 0);
    r = held(TETHER_TASK_TP, &(tether_point){29, 29}, 20);
    tether_error error;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
}

SCOPED_TEST(states_that_one_gap_holds_can_be_exchanged) {
    const tether_map *map = pallets(s);
    tether_request r = held(TETHER_TASK_TR, NULL, 40);
    r.target = pose_on(LINE({2, 10}, {14, 10}, {14, 20}, {5, 20}));
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert_double_eq_tol(plan->length, hypot(15, 10), 1e-6);
    assert_same_line(plan->end->tether, LINE({2, 10}, {12, 10.1}, {12, 13}, {5, 20}));
    r.target = (tether_pose){TETHER_POSE_POINT, .position = {5, 20}};
    assert_same_line(must_solve(s, map, &r)->end->tether, plan->end->tether);
    r.target = pose_on(LINE({2, 10}, {5, 20}));
    assert_trapped(s, map, &r, "/target", SLIT);
    /* The same slit, but the cable has been around a pallet before it. */
    r.target = pose_on(LINE({2, 10}, {13, 10}, {13, 14}, {9, 14}, {9, 10}, {20, 10}));
    assert_trapped(s, map, &r, "/target", SLIT);
}

SCOPED_TEST(of_several_gaps_the_last_holds_the_robot) {
    const tether_line obstacles[] = {LOWER, UPPER, LINE({16, 10.3}, {17, 12}, {15, 12}),
                                     LINE({16, 9.7}, {15, 8}, {17, 8})};
    tether_request r = held(TETHER_TASK_TR, NULL, 40);
    assert_trapped(s, room_with(s, obstacles, 4), &r, "/target", (tether_point){16, 10});
}

SCOPED_TEST(an_anchor_may_be_walled_in) {
    const tether_shape fence = {
        TETHER_SHAPE_LINE,
        LINE({2.4, 10.01}, {2.4, 10.4}, {1.6, 10.4}, {1.6, 9.6}, {2.4, 9.6}, {2.4, 9.99}),
        .radius = 0};
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = held(TETHER_TASK_TP, &(tether_point){20, 15}, 40);
    r.obstacles = &fence;
    r.obstacle_count = 1;
    r.start = pose_on(LINE({2, 10}, {4, 10}, {20, 12}));
    ck_assert_double_eq_tol(must_solve(s, map, &r)->length, 3, 1e-6);
    /* Around a bend, so that the robot fits nowhere in sight of the anchor. */
    r.anchor = (tether_point){2.3, 10.3};
    r.obstacles = (const tether_shape[]){
        fence, {TETHER_SHAPE_LINE, LINE({2.4, 10.1}, {2.2, 10.1}), .radius = 0}};
    r.obstacle_count = 2;
    r.start = pose_on(LINE({2.3, 10.3}, {2, 10.2}, {2, 10}, {4, 10}, {20, 12}));
    ck_assert_double_eq_tol(must_solve(s, map, &r)->length, 3, 1e-6);
    r.task = TETHER_TASK_TR;
    assert_trapped(s, map, &r, "/target", (tether_point){2.4, 10});
    r.start.kind = TETHER_POSE_HOME;
    tether_error error;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_ANCHOR_BLOCKED);
}

SCOPED_TEST(a_trail_may_begin_at_a_home_that_is_blocked_since) {
    const tether_map *map = room_with(s, &LINE({0.4, 10.2}, {2, 10.2}, {2, 12}, {0.4, 12}), 1);
    tether_request r = held(TETHER_TASK_TR, NULL, 40);
    r.anchor = (tether_point){0, 10};
    r.start = pose_on(LINE({0.5, 10}, {20, 10}));
    assert_same_line(must_solve(s, map, &r)->start->tether, LINE({0, 10}, {20, 10}));
    r.start = pose_on(LINE({0.7, 10}, {20, 10}));
    tether_error error;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_INVALID_TETHER);
}

SCOPED_TEST(a_gap_that_only_the_tolerance_closes_is_named) {
    const tether_line posts[] = {LINE({9, 0}, {11, 0}, {10, 6.61}),
                                 LINE({10, 7.39}, {11, 30}, {9, 30})};
    const tether_map *map = room_with(s, posts, 2);
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){4, 7}, 40);
    r.explain_refusals = true;
    for (int i = 0; i < 2; i++) {
        r.robot_radius = i ? 0.391 : 0.385;
        r.start = pose_on(LINE({4, 7}, {16, 7}));
        tether_error error = assert_trapped(s, map, &r, "/target", (tether_point){10, 7});
        ck_assert((strstr(error.detail, "tolerance from") != NULL) == !i);
        r.start = (tether_pose){TETHER_POSE_POINT, .position = {16, 7}};
        try_solve(s, map, &r, &error);
        ck_assert_int_eq(error.status, TETHER_START_BLOCKED);
        ck_assert((strstr(error.detail, "tolerance from") != NULL) == !i);
    }
}

SCOPED_TEST(cached_states_belong_to_one_held_cable) {
    const tether_line obstacles[] = {LOWER, UPPER, LINE({5, 9}, {6, 9}, {6, 12}, {5, 12})};
    const tether_map *map = room_with(s, obstacles, 3);
    const tether_line tethers[] = {LINE({2, 10}, {5, 8}, {9, 9}, {9.5, 10}, {20, 10}),
                                   LINE({2, 10}, {5, 14}, {9, 11}, {9.5, 10}, {20, 10}),
                                   LINE({2, 10}, {2, 20}, {20, 20})};
    tether_cache *cache = keep_cache(s, 1 << 26);
    for (size_t i = 0; i < 2 * COUNT(tethers); i++) {
        tether_request r = held(TETHER_TASK_CONFIGURATIONS, &(tether_point){20, 12}, 30);
        r.start = pose_on(tethers[i % COUNT(tethers)]);
        const tether_goal_states *fresh = must_solve(s, map, &r)->goals[0];
        r.cache = cache;
        const tether_result *cached = must_solve(s, map, &r);
        ck_assert_uint_eq(cached->stats->goal_hits, i >= COUNT(tethers));
        ck_assert_uint_eq(cached->goals[0]->count, fresh->count);
        assert_same_line(cached->goals[0]->states[0]->tether, fresh->states[0]->tether);
    }
}

SCOPED_TEST(a_held_cable_may_have_to_cross_itself) {
    const tether_map *map = pallets(s);
    tether_request r = held(TETHER_TASK_TP, &(tether_point){20, 12}, 45);
    r.start = pose_on(LINE({2, 10}, {13, 10}, {13, 14}, {8, 14}, {8, 6}, {20, 6}));
    r.allow_self_crossing = false;
    ck_assert(!must_solve(s, map, &r)->end->self_crossing);
    /* Here the crossing is behind the gap. */
    const tether_line obstacles[] = {LOWER, UPPER, LINE({5, 9}, {6, 9}, {6, 12}, {5, 12})};
    r.start =
        pose_on(LINE({2, 10}, {5, 8}, {7, 8}, {7, 13}, {4, 13}, {4, 7}, {9, 7}, {9, 10}, {20, 10}));
    map = room_with(s, obstacles, 3);
    assert_trapped(s, map, &r, "/goal", SLIT);
    r.task = TETHER_TASK_TMV;
    r.skip_unreachable = true;
    ck_assert_int_eq(must_solve(s, map, &r)->skipped[0]->reason, TETHER_REASON_SELF_CROSSING);
    ck_assert(!must_solve(s, map, &r)->skipped[0]->unproven);
}

/* The cable comes round the lower pallet and into the slit. The shortest way to a goal below that
 * part crosses it, and the way over the upper pallet does not. */
SCOPED_TEST(the_required_length_is_enough_without_crossings) {
    const tether_map *map = pallets(s);
    tether_point goal = {11 + 4 * random_unit(random), 1 + 2 * random_unit(random)};
    tether_request r = held(TETHER_TASK_TMV, &goal, 17);
    r.anchor = (tether_point){20, 2};
    r.start = pose_on(LINE({20, 2}, {10, 7}, {10, 9.9}, {12.6, 10}));
    r.allow_self_crossing = false;
    r.skip_unreachable = true;
    const tether_skipped *skipped = must_solve(s, map, &r)->skipped[0];
    ck_assert_int_eq(skipped->reason, TETHER_REASON_TETHER_TOO_SHORT);
    r.tether_length = skipped->required_tether_length;
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(plan->skipped_count == 0 && !plan->end->self_crossing);
    r.task = TETHER_TASK_TP;
    ck_assert(!must_solve(s, map, &r)->end->self_crossing);
    r.task = TETHER_TASK_TMV;
    r.tether_length -= 0.01;
    ck_assert_double_eq_tol(must_solve(s, map, &r)->skipped[0]->required_tether_length,
                            skipped->required_tether_length, 1e-6);
}

/* Gaps between tips and flat walls, some of which taper, at any tolerance. */
SCOPED_TEST(the_radius_that_a_refusal_names_passes_and_a_larger_one_does_not) {
    enum { GAPS = 3 };
    tether_point corners[2 * GAPS][4];
    tether_line obstacles[2 * GAPS];
    double narrowest = INFINITY;
    size_t count = 2 + 2 * (size_t)random_below(random, GAPS);
    for (size_t i = 0; i < count; i += 2) {
        double x = 5 + 2 * (double)i, width = 0.05 + 0.85 * random_unit(random);
        double flare = random_below(random, 3) * random_unit(random), low = 10 - width / 2;
        const tether_point both[2][4] = {
            {{x, 1}, {x + 3, 1}, {x + 3, low}, {x, low}},
            {{x + 1, low + width}, {x + 2.5, low + width + flare}, {x + 2.5, 19}, {x + 1, 19}}};
        memcpy(corners + i, both, sizeof both);
        obstacles[i] = (tether_line){corners[i], 4};
        obstacles[i + 1] = (tether_line){corners[i + 1], 4};
        narrowest = fmin(narrowest, width);
    }
    const tether_map *map = room_with(s, obstacles, count);
    tether_request r = held(random_below(random, 2) ? TETHER_TASK_TR : TETHER_TASK_TP,
                            &(tether_point){2, 11}, 18.5);
    r.tolerance = random_below(random, 2) ? -1 : 0.002;
    tether_error error;
    const tether_result *refusal = try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_CABLE_TRAPPED);
    ck_assert(refusal->gap_width >= narrowest - 1e-6 && refusal->gap_width <= 1.05);
    ck_assert(strstr(error.detail, " wide") && strstr(error.detail, "would pass"));
    r.robot_radius = refusal->sufficient_robot_radius;
    ck_assert_double_ge(r.robot_radius, 0.91 * narrowest / 2);
    must_solve(s, map, &r);
    r.robot_radius *= 1.1;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_CABLE_TRAPPED);
}

SCOPED_TEST(a_thin_post_is_unwound_as_often_as_it_was_circled) {
    const tether_map *map = room_with(s, &LINE({15, 15}, {15.00001, 15}, {15, 15.00001}), 1);
    tether_request r = held(TETHER_TASK_TR, NULL, 40);
    r.start = pose_on(LINE({2, 10}, {17, 13}, {15, 17}, {13, 13}, {17, 13}, {15, 17}, {13, 13},
                           {17, 13}, {15, 17}, {2, 20}));
    double around = must_solve(s, map, &r)->length - 2 * hypot(13, 5);
    ck_assert(around > 2.3 * M_PI && around < 2.5 * M_PI);
}

SCOPED_TEST(a_start_that_cannot_be_read_does_not_end_a_listing) {
    tether_request r = held(TETHER_TASK_CONFIGURATIONS, &(tether_point){2, 13}, 5);
    r.start = pose_on(LINE({2, 10}, {20, 14}));
    const tether_result *listed = must_solve(s, pallets(s), &r);
    ck_assert(has_warning(listed, "start_ignored") && listed->goals[0]->count == 1);
}

SCOPED_TEST(a_finish_that_cannot_be_reached_says_why) {
    const tether_map *map = pallets(s);
    const struct {
        tether_point at;
        tether_status status;
        const char *words;
    } cases[] = {{{11, 12}, TETHER_UNREACHABLE, "inside an obstacle"},
                 {{29, 29}, TETHER_UNREACHABLE, "of cable"},
                 {{2, 13}, TETHER_CABLE_TRAPPED, "gap"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        tether_request r = held(TETHER_TASK_TTSP, &(tether_point){20, 11}, 20);
        r.finish = TETHER_FINISH_TARGET;
        r.skip_unreachable = true;
        r.target = (tether_pose){TETHER_POSE_POINT, .position = cases[i].at};
        tether_error error;
        ck_assert_ptr_nonnull(try_solve(s, map, &r, &error)->refused_at);
        ck_assert_int_eq(error.status, cases[i].status);
        ck_assert_str_eq(error.field, "/finish");
        ck_assert_ptr_nonnull(strstr(error.detail, cases[i].words));
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_robot_goes_on_with_its_cable_held);
    tcase_add_test(tests, the_way_home_is_barred_at_the_gap);
    tcase_add_test(tests, a_goal_is_blamed_on_the_gap_only_if_unwinding_would_reach_it);
    tcase_add_test(tests, states_that_one_gap_holds_can_be_exchanged);
    tcase_add_test(tests, of_several_gaps_the_last_holds_the_robot);
    tcase_add_test(tests, an_anchor_may_be_walled_in);
    tcase_add_test(tests, a_trail_may_begin_at_a_home_that_is_blocked_since);
    tcase_add_test(tests, a_gap_that_only_the_tolerance_closes_is_named);
    tcase_add_test(tests, cached_states_belong_to_one_held_cable);
    tcase_add_test(tests, a_held_cable_may_have_to_cross_itself);
    tcase_add_loop_test(tests, the_required_length_is_enough_without_crossings, 0, seeds(30));
    tcase_add_loop_test(tests, the_radius_that_a_refusal_names_passes_and_a_larger_one_does_not, 0,
                        seeds(50));
    tcase_add_test(tests, a_thin_post_is_unwound_as_often_as_it_was_circled);
    tcase_add_test(tests, a_start_that_cannot_be_read_does_not_end_a_listing);
    tcase_add_test(tests, a_finish_that_cannot_be_reached_says_why);
}
