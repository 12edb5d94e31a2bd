/* Keep-out zones, in cases worked out on paper. The room is 30 x 30. */
#include "support/sweeps.h"
#include "support/threads.h"
#include "support/zones.h"

#include <math.h>
#include <string.h>

#define BOX(x0, y0, x1, y1) LINE({x0, y0}, {x1, y0}, {x1, y1}, {x0, y1})
#define ZONE(...) (&(tether_shape){TETHER_SHAPE_RING, .points = BOX(__VA_ARGS__)})
#define PIT ZONE(8, 4, 12, 10)

static const double NOISE = 1e-5;

static tether_request to_goal(const tether_point *goal, double cable, const tether_shape *zone) {
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){4, 7}, cable);
    r.goals = goal;
    r.keep_out = zone;
    r.goal_count = r.keep_out_count = 1;
    return r;
}

static const tether_skipped *refusal_of(scope *s, const tether_map *map, const tether_request *r) {
    tether_error error;
    const tether_result *result = try_solve(s, map, r, &error);
    ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
    return result->skipped[0];
}

SCOPED_TEST(the_cable_spans_a_pit_and_a_tour_need_not_unwind) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(&(tether_point){16, 7}, 12.5, PIT);
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert_double_eq_tol(plan->length, 14, NOISE);
    ck_assert_double_eq_tol(plan->end->paid_out, 12, NOISE);
    ck_assert(plan->optimal);

    r.task = TETHER_TASK_TTSP;
    r.goals = (tether_point[]){{10, 4}, {16, 7}, {10, 10}};
    r.goal_count = 3;
    ck_assert_double_eq_tol(must_solve(s, map, &r)->length, 28, NOISE);
}

SCOPED_TEST(the_way_round_can_need_more_cable_than_the_goal) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(&(tether_point){16, 7}, 12.5, ZONE(8, 0, 9, 19));
    const tether_skipped *goal = refusal_of(s, map, &r);
    ck_assert_int_eq(goal->reason, TETHER_REASON_TETHER_TOO_SHORT);
    ck_assert_double_eq_tol(goal->required_tether_length, 13, NOISE);
    ck_assert(!goal->unproven);
    r.tether_length = 13;
    ck_assert_double_eq_tol(must_solve(s, map, &r)->max_paid_out, 13, NOISE);

    r.tether_length = 12.5;
    r.task = TETHER_TASK_TR;
    r.start = pose_on(LINE({4, 7}, {16, 7}));
    tether_error error;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
    ck_assert_str_eq(error.field, "/target");
    ck_assert_ptr_nonnull(strstr(error.detail, "tether_length of 13"));
}

SCOPED_TEST(a_goal_in_a_zone_or_behind_one_is_kept_out) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(&(tether_point){8.1, 7}, 40, PIT);
    ck_assert_int_eq(refusal_of(s, map, &r)->reason, TETHER_REASON_KEPT_OUT);
    r.snap = 0.2;
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(has_warning(plan, "snapped"));
    ck_assert_double_eq_tol(plan->length, 4, NOISE);

    r.keep_out = &(tether_shape){TETHER_SHAPE_LINE, .points = LINE({6, -1}, {6, 31})};
    ck_assert_int_eq(refusal_of(s, map, &r)->reason, TETHER_REASON_KEPT_OUT);
    r.task = TETHER_TASK_TMV;
    r.goal_count = 0;
    r.finish = TETHER_FINISH_TARGET;
    r.target = (tether_pose){.kind = TETHER_POSE_POINT, .position = {20, 20}};
    tether_error error;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
    ck_assert_str_eq(error.field, "/finish");
}

/* With so many ways to lie, only the folding can tell that none of them helps. */
SCOPED_TEST(a_zone_that_joins_two_pillars_bars_the_cables_between_them) {
    const scene *where = keep_scene(s, scene_pillars(random, 6, 2, 0));
    const tether_map *map = keep_map(s, scene_map(where));
    tether_request r = to_goal(NULL, 1000, ZONE(16, 16, 44, 44));
    r.task = TETHER_TASK_TR;
    r.target = pose_on(LINE({4, 7}, {4, 24}, {60, 24}));
    tether_error error;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
    ck_assert_ptr_null(strstr(error.detail, "not proven"));
}

SCOPED_TEST(a_robot_in_a_zone_leaves_by_the_shortest_way) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(&(tether_point){2, 7}, 40, PIT);
    r.start = pose_on(LINE({4, 7}, {11, 7}));
    r.spacing = 0.5;
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(has_warning(plan, "start_kept_out"));
    ck_assert_double_eq_tol(plan->length, 1 + 3 + 4 + sqrt(45), NOISE);
    ck_assert_double_eq_tol(plan->poses[0]->paid_out, 7, NOISE);
    ck_assert_double_eq(plan->start->position.x, 11);
    assert_drivable(s, map, &r, plan);

    r.robot_radius = 0.5;
    assert_drivable(s, map, &r, must_solve(s, map, &r));
}

SCOPED_TEST(a_robot_at_the_edge_is_not_sent_across_for_want_of_cable) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(&(tether_point){2, 7}, 7.95, PIT);
    r.start = pose_on(LINE({4, 7}, {11.9, 7}));
    tether_error error;
    try_solve(s, map, &r, &error);
    ck_assert_int_eq(error.status, TETHER_START_BLOCKED);
}

SCOPED_TEST(an_anchor_in_a_zone_has_its_home_outside) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(&(tether_point){10, 7}, 40, ZONE(1, 1, 5, 13));
    r.task = TETHER_TASK_TMV;
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(has_warning(plan, "home_kept_out"));
    ck_assert_double_eq_tol(plan->length, 10, NOISE);
    ck_assert_double_eq_tol(plan->end->paid_out, 1, NOISE);
    r.task = TETHER_TASK_CHECK;
    r.path = plan->path;
    ck_assert_int_eq(must_solve(s, map, &r)->violation, TETHER_REASON_NONE);
}

SCOPED_TEST(a_check_says_where_the_robot_enters_a_zone) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(NULL, 40, PIT);
    r.task = TETHER_TASK_CHECK;
    for (int is_disc = 0; is_disc < 2; is_disc++) {
        r.robot_radius = 0.5 * is_disc;
        r.start = (tether_pose){.kind = TETHER_POSE_HOME};
        r.path = LINE({4, 7}, {5, 7}, {16, 7});
        const tether_result *told = must_solve(s, map, &r);
        ck_assert_int_eq(told->violation, TETHER_REASON_KEPT_OUT);
        ck_assert_uint_eq(told->violation_index, 2);
        ck_assert_double_eq_tol(told->violation_position.x, 8 - r.robot_radius, 1e-3);

        r.start = pose_on(LINE({4, 7}, {11, 7}));
        r.path = LINE({11, 7}, {11.5, 7});
        ck_assert_int_eq(must_solve(s, map, &r)->violation, TETHER_REASON_KEPT_OUT);
        r.path = LINE({11, 7}, {14, 7}, {6, 7});
        told = must_solve(s, map, &r);
        ck_assert_double_eq_tol(told->violation_position.x, 12 + r.robot_radius, 1e-3);
    }
}

SCOPED_TEST(a_path_may_bend_where_zones_touch_but_not_pass_between_them) {
    const tether_map *map = room_with(s, NULL, 0);
    const tether_shape wedges[] = {{TETHER_SHAPE_RING, .points = LINE({10, 10}, {6, 2}, {9, 2})},
                                   {TETHER_SHAPE_RING, .points = LINE({10, 10}, {11, 2}, {14, 2})}};
    tether_request r = to_goal(NULL, 40, wedges);
    r.task = TETHER_TASK_CHECK;
    r.keep_out_count = 2;
    r.path = LINE({4, 7}, {10, 10}, {16, 7});
    ck_assert_int_eq(must_solve(s, map, &r)->violation, TETHER_REASON_NONE);
    r.path = LINE({4, 7}, {10, 10}, {10, 1});
    ck_assert_int_eq(must_solve(s, map, &r)->violation, TETHER_REASON_KEPT_OUT);
}

SCOPED_TEST(a_preferred_clearance_holds_for_zones_too) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = to_goal(&(tether_point){26, 7}, 40, ZONE(13, 4, 17, 8));
    r.preferred_clearance = 1.5;
    const tether_result *plan = must_solve(s, map, &r);
    const scene pit = {30, &(scene_obstacle){{{13, 4}, {17, 4}, {17, 8}, {13, 8}}, 4}, .count = 1};
    for (size_t i = 1; i < plan->path.count; i++) {
        ck_assert_double_ge(scene_clearance(&pit, plan->path.points[i - 1], plan->path.points[i]),
                            1.4);
    }
}

SCOPED_TEST(a_trapped_cable_goes_round_a_zone) {
    const tether_line walls[] = {BOX(14, 0, 15, 6.8), BOX(14, 7.2, 15, 30)};
    const tether_map *map = room_with(s, walls, COUNT(walls));
    tether_request r = to_goal(&(tether_point){26, 7}, 23, ZONE(20, 4, 22, 10));
    r.robot_radius = 0.5;
    r.start = pose_on(LINE({4, 7}, {17, 7}));
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(plan->optimal);
    ck_assert_double_gt(plan->length, sqrt(18) + 2 + 5);
    ck_assert_double_eq_tol(plan->end->paid_out, 22, NOISE);
    assert_drivable(s, map, &r, plan);
}

SCOPED_TEST(no_answer_depends_on_the_zones_that_were_cached) {
    const tether_line pillar = BOX(9, 6, 11, 8);
    const tether_map *map = room_with(s, &pillar, 1);
    const tether_shape *zones[] = {ZONE(9.5, 0, 10.5, 7), ZONE(9.5, 7, 10.5, 30), PIT};
    tether_cache *cache = keep_cache(s, random_below(random, 2) ? 1 << 24 : 1 << 15);
    for (int i = 0; i < 24; i++) {
        tether_request r = to_goal(&(tether_point){16, 6}, 16, zones[random_below(random, 3)]);
        r.keep_out_count = i % 4 > 0;
        r.robot_radius = 0.2 * random_below(random, 2);
        r.task = TETHER_TASK_TMV;
        double fresh = must_solve(s, map, &r)->length;
        r.cache = cache;
        ck_assert_double_eq(must_solve(s, map, &r)->length, fresh);
    }
}

SCOPED_TEST(a_long_tour_on_threads_keeps_out_of_many_zones) {
    zoned_scene where = scene_with_zones(s, scene_pillars(random, 6, 4, 3), 24);
    tether_point goals[40];
    for (size_t i = 0; i < COUNT(goals); i++) {
        goals[i] = scene_point(where.whole, random, 0.6);
    }
    tether_request r = request_for(TETHER_TASK_TTSP, scene_point(where.whole, random, 0.6), 120);
    request_zones(&r, &where);
    r.robot_radius = 0.5;
    r.goals = goals;
    r.goal_count = COUNT(goals);
    r.time_limit_ms = 300;
    r.parallel_for = spread_over_threads;
    r.context = &(int){3};
    const tether_result *plan = must_solve(s, where.map, &r);
    assert_sound_plan(where.whole, &r, plan);
    assert_drivable(s, where.map, &r, plan);
}

/* The tool is as wide as the robot, so only the corners of the room are missed besides. */
SCOPED_TEST(a_coverage_leaves_a_pit_out_of_reach) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_request r = coverage_request((tether_point){4, 7}, 60, 1, 2);
    r.keep_out = PIT;
    r.keep_out_count = 1;
    r.start = pose_on(LINE({4, 7}, {9, 7}));
    const tether_result *plan = must_cover(s, map, &r);
    ck_assert(!plan->legs[0]->working);
    ck_assert_double_eq_tol(plan->coverage->reachable, 900 - 24 - (4 - M_PI), 1);
    assert_drivable(s, map, &r, plan);
    r.width = 3;
    ck_assert_double_eq_tol(must_cover(s, map, &r)->coverage->reachable, 900 - 3 * 5, 1);
}

SCOPED_TEST(coverages_on_random_floors_keep_out) {
    scene drawn = random_below(random, 2) ? scene_random(random, 10) : scene_lattice(random, 10);
    zoned_scene where = scene_with_zones(s, drawn, 5);
    double width = drawn.size / 10, radius = width * 0.25 * random_below(random, 3);
    tether_request r = coverage_request(scene_point(where.whole, random, 1.1 * radius + 1e-3),
                                        drawn.size * (0.4 + random_unit(random)), radius, width);
    request_zones(&r, &where);
    r.allow_self_crossing = random_below(random, 3) > 0;
    r.preferred_clearance = random_below(random, 3) ? 0 : radius + width;
    r.finish = (tether_finish)random_below(random, 3);
    const tether_result *plan = must_cover(s, where.map, &r);
    assert_sound_plan(where.whole, &r, plan);
    assert_drivable(s, where.map, &r, plan);
    assert_true_coverage(where.floor, &r, plan);
    ck_assert_msg(!has_warning(plan, "coverage_incomplete"), "%g of %g, crossing %d",
                  plan->coverage->covered, plan->coverage->reachable, r.allow_self_crossing);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_cable_spans_a_pit_and_a_tour_need_not_unwind);
    tcase_add_test(tests, the_way_round_can_need_more_cable_than_the_goal);
    tcase_add_test(tests, a_goal_in_a_zone_or_behind_one_is_kept_out);
    tcase_add_test(tests, a_zone_that_joins_two_pillars_bars_the_cables_between_them);
    tcase_add_test(tests, a_robot_in_a_zone_leaves_by_the_shortest_way);
    tcase_add_test(tests, a_robot_at_the_edge_is_not_sent_across_for_want_of_cable);
    tcase_add_test(tests, an_anchor_in_a_zone_has_its_home_outside);
    tcase_add_test(tests, a_check_says_where_the_robot_enters_a_zone);
    tcase_add_test(tests, a_path_may_bend_where_zones_touch_but_not_pass_between_them);
    tcase_add_test(tests, a_preferred_clearance_holds_for_zones_too);
    tcase_add_test(tests, a_trapped_cable_goes_round_a_zone);
    tcase_add_loop_test(tests, no_answer_depends_on_the_zones_that_were_cached, 0, 4);
    tcase_add_loop_test(tests, a_long_tour_on_threads_keeps_out_of_many_zones, 0, seeds(3));
    tcase_add_test(tests, a_coverage_leaves_a_pit_out_of_reach);
    tcase_add_loop_test(tests, coverages_on_random_floors_keep_out, 0, seeds(32));
}
