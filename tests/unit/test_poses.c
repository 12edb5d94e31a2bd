/* The poses of a plan with a spacing. */
#include "support/plans.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { GOALS = 3 };

static const tether_map *room_with_block(scope *s) {
    return room_with(s, &LINE({8, 4}, {12, 4}, {12, 10}, {8, 10}), 1);
}

static tether_request tour_of(tether_line goals, double spacing) {
    tether_request request = request_for(TETHER_TASK_TMV, (tether_point){4, 7}, 60);
    request.goals = goals.points;
    request.goal_count = goals.count;
    request.spacing = spacing;
    return request;
}

typedef struct expected_pose {
    tether_point position;
    double yaw, distance, paid_out;
    size_t goal;
} expected_pose;

static void assert_pose(const tether_waypoint *pose, expected_pose expected) {
    ck_assert_double_le(separation(pose->position, expected.position), 1e-9);
    ck_assert_double_eq_tol(pose->yaw, expected.yaw, 1e-9);
    ck_assert_double_eq_tol(pose->distance, expected.distance, 1e-6);
    ck_assert_double_eq_tol(pose->paid_out, expected.paid_out, 1e-6);
    ck_assert_uint_eq(pose->goal, expected.goal);
}

SCOPED_TEST(a_tour_around_a_corner) {
    tether_request request = tour_of(LINE({12, 10}), 2.5);
    const tether_result *plan = must_solve(s, room_with_block(s), &request);
    double up = atan2(3, 4), down = up - M_PI;
    const expected_pose expected[] = {{{4, 7}, up, 0, 0, TETHER_NO_GOAL},
                                      {{6, 8.5}, up, 2.5, 2.5, TETHER_NO_GOAL},
                                      {{8, 10}, 0, 5, 5, TETHER_NO_GOAL},
                                      {{10, 10}, 0, 7, 7, TETHER_NO_GOAL},
                                      {{12, 10}, M_PI, 9, 9, 0},
                                      {{10, 10}, M_PI, 11, 7, TETHER_NO_GOAL},
                                      {{8, 10}, down, 13, 5, TETHER_NO_GOAL},
                                      {{6, 8.5}, down, 15.5, 2.5, TETHER_NO_GOAL},
                                      {{4, 7}, down, 18, 0, TETHER_NO_GOAL}};
    ck_assert_uint_eq(plan->pose_count, COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++) {
        assert_pose(plan->poses[i], expected[i]);
    }
}

SCOPED_TEST(goals_at_one_point_each_have_a_pose) {
    tether_request request = tour_of(LINE({4, 7}, {4, 7}, {4, 9}, {4, 9}, {4, 7}, {4, 7}), 100);
    const tether_result *plan = must_solve(s, room_with_block(s), &request);
    const expected_pose expected[] = {{{4, 7}, M_PI_2, 0, 0, 0},  {{4, 7}, M_PI_2, 0, 0, 1},
                                      {{4, 9}, -M_PI_2, 2, 2, 2}, {{4, 9}, -M_PI_2, 2, 2, 3},
                                      {{4, 7}, -M_PI_2, 4, 0, 4}, {{4, 7}, -M_PI_2, 4, 0, 5}};
    ck_assert_uint_eq(plan->pose_count, COUNT(expected));
    for (size_t i = 0; i < COUNT(expected); i++) {
        assert_pose(plan->poses[i], expected[i]);
    }
}

SCOPED_TEST(a_plan_without_length_has_one_pose) {
    tether_request request = tour_of(LINE({4, 7}), 1e-300);
    const tether_result *plan = must_solve(s, room_with_block(s), &request);
    ck_assert_uint_eq(plan->pose_count, 1);
    assert_pose(plan->poses[0], (expected_pose){{4, 7}, 0, 0, 0, 0});
    request.spacing = 0;
    ck_assert_uint_eq(must_solve(s, room_with_block(s), &request)->pose_count, 0);
}

SCOPED_TEST(a_plan_without_length_faces_as_asked) {
    const tether_map *map = room_with_block(s);
    tether_request request = tour_of(LINE({4, 7}, {4, 7}), 1);
    double yaws[] = {NAN, -1};
    request.goal_yaws = yaws;
    request.start_yaw = &(double){2};
    const tether_result *plan = must_solve(s, map, &request);
    ck_assert_uint_eq(plan->pose_count, 2);
    ck_assert(plan->poses[0]->yaw == 2 && isnan(plan->poses[0]->goal_yaw));
    ck_assert(plan->poses[1]->yaw == -1 && plan->poses[1]->goal_yaw == -1);
    yaws[1] = INFINITY;
    tether_error error;
    ck_assert_ptr_null(try_solve(s, map, &request, &error));
    ck_assert_str_eq(error.field, "/goals/1");
    request.goals = NULL;
    request.goal_count = 0;
    ck_assert_double_eq(must_solve(s, map, &request)->poses[0]->yaw, 2);
}

SCOPED_TEST(yaw_is_the_worlds_on_a_turned_map) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.yaw = M_PI_2;
    const tether_map *map =
        keep_map(s, tether_map_from_rows((const char *[]){"....", "...."}, 2, &options, NULL));
    tether_request request = request_for(TETHER_TASK_TP, (tether_point){-1, 1}, 10);
    request.goals = &(tether_point){-1, 3};
    request.goal_count = 1;
    request.spacing = 1;
    const tether_result *plan = must_solve(s, map, &request);
    ck_assert_uint_eq(plan->pose_count, 3);
    assert_pose(plan->poses[1], (expected_pose){{-1, 2}, M_PI_2, 1, 1, TETHER_NO_GOAL});
}

SCOPED_TEST(too_many_poses_name_a_spacing_that_does) {
    const tether_map *map = room_with_block(s);
    tether_request request = tour_of(LINE({16, 7}), random_below(random, 2) ? 1e-3 : 1e-320);
    request.max_poses = 7 + (size_t)random_below(random, 1 << random_below(random, 12));
    request.memory_limit = 1 << 22;
    tether_error error;
    ck_assert_ptr_null(try_solve(s, map, &request, &error));
    ck_assert_int_eq(error.status, TETHER_TOO_LARGE);
    ck_assert_str_eq(error.field, "/spacing");
    request.spacing =
        strtod(strstr(error.detail, ". A spacing of ") + strlen(". A spacing of "), NULL);
    size_t count = must_solve(s, map, &request)->pose_count;
    ck_assert_uint_le(count, request.max_poses);
    ck_assert_uint_ge(count + 7 + count / 50, request.max_poses);

    request.max_poses = 6;
    try_solve(s, map, &request, &error);
    ck_assert_msg(strstr(error.detail, "alone need 7 poses"), "%s", error.detail);
}

/* The cable after following the plan's path up to a pose, by the task that checks paths. */
static double cable_at(scope *s, const tether_map *map, tether_request request,
                       const tether_result *plan, size_t bends, tether_point pose) {
    tether_point *points = NEW(s, tether_point, bends + 1);
    memcpy(points, plan->path.points, bends * sizeof *points);
    points[bends] = pose;
    request.task = TETHER_TASK_CHECK;
    request.path = (tether_line){points, bends + 1};
    const tether_result *check = must_solve(s, map, &request);
    ck_assert_int_eq(check->violation, TETHER_REASON_NONE);
    return check->end->paid_out;
}

SCOPED_TEST(poses_follow_the_path_and_its_cable) {
    const scene *where = keep_scene(s, random_below(random, 2) ? scene_random(random, 10)
                                                               : scene_lattice(random, 8));
    const tether_map *map = keep_map(s, scene_map(where));
    double radius = random_below(random, 2) * where->size / 100, noise = 1e-6 * where->size;
    tether_point goals[GOALS];
    for (int i = 0; i < GOALS; i++) {
        goals[i] = scene_point(where, random, 1.1 * radius);
    }
    tether_request request = tour_of((tether_line){goals, GOALS}, where->size / 13);
    request.anchor = scene_point(where, random, 1.1 * radius + noise);
    request.tether_length = 1.3 * where->size;
    request.robot_radius = radius;
    request.skip_unreachable = true;
    request.cache = keep_cache(s, 1 << 24);
    const tether_result *plan = must_solve(s, map, &request);
    size_t bends = 1, stops = 0;
    for (size_t i = 1; i < plan->pose_count; i++) {
        const tether_waypoint *before = plan->poses[i - 1], *pose = plan->poses[i];
        double step = separation(before->position, pose->position);
        ck_assert_double_le(step, request.spacing + 1e-9);
        ck_assert_double_eq_tol(pose->distance - before->distance, step, noise);
        tether_point ahead = {before->position.x + step * cos(before->yaw),
                              before->position.y + step * sin(before->yaw)};
        ck_assert_double_le(separation(ahead, pose->position), 1e-9);
        ck_assert_double_eq_tol(pose->paid_out,
                                cable_at(s, map, request, plan, bends, pose->position), noise);
        ck_assert_double_le(pose->paid_out, plan->max_paid_out);
        bends +=
            bends < plan->path.count && separation(pose->position, plan->path.points[bends]) == 0;
        stops += pose->goal != TETHER_NO_GOAL;
    }
    ck_assert_uint_eq(bends, plan->path.count);
    ck_assert_uint_eq(stops + (plan->poses[0]->goal != TETHER_NO_GOAL),
                      GOALS - plan->skipped_count);
    ck_assert_double_eq(plan->poses[plan->pose_count - 1]->distance, plan->length);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_tour_around_a_corner);
    tcase_add_test(tests, goals_at_one_point_each_have_a_pose);
    tcase_add_test(tests, a_plan_without_length_has_one_pose);
    tcase_add_test(tests, a_plan_without_length_faces_as_asked);
    tcase_add_test(tests, yaw_is_the_worlds_on_a_turned_map);
    tcase_add_loop_test(tests, too_many_poses_name_a_spacing_that_does, 0, seeds(20));
    tcase_add_loop_test(tests, poses_follow_the_path_and_its_cable, 0, seeds(100));
}
