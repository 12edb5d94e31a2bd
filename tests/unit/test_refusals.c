/* Snapping, and what a refusal claims. */
#include "plan/drive/leg.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/state/points/anchor.h"
#include "support/plans.h"

#include <string.h>

static const tether_map *rows_map(scope *s, const char *const *rows, size_t count) {
    return keep_map(s, tether_map_from_rows(rows, count, NULL, NULL));
}

static const tether_map *block_with_a_hollow(scope *s) {
    static const char *const ROWS[] = {"..........", "...#####..", "...#####..", "...##.##..",
                                       "...#####..", "...#####..", ".........."};
    return rows_map(s, ROWS, COUNT(ROWS));
}

static tether_request leg(tether_point anchor, const tether_point *goal, double radius) {
    tether_request r = request_for(TETHER_TASK_TP, anchor, 40);
    r.goals = goal;
    r.goal_count = 1;
    r.robot_radius = radius;
    return r;
}

SCOPED_TEST(a_goal_snaps_to_where_the_robot_can_get) {
    const tether_map *map = block_with_a_hollow(s);
    const double radii[] = {0, 0.25, 0.45, 0.6};
    for (size_t i = 0; i < COUNT(radii); i++) {
        tether_request r = leg((tether_point){1, 3.5}, &(tether_point){4.8, 3.5}, radii[i]);
        r.snap = 2.5;
        ck_assert_double_eq_tol(must_solve(s, map, &r)->end->position.x, 3 - radii[i], 1e-5);
    }
}

SCOPED_TEST(a_hollow_counts_as_solid_only_if_the_robot_does_not_fit) {
    const tether_map *map = block_with_a_hollow(s);
    tether_request r = leg((tether_point){1, 3.5}, &(tether_point){5.4, 3.5}, 0.6);
    r.snap = 3.1;
    ck_assert_double_eq_tol(must_solve(s, map, &r)->end->position.x, 2.4, 1e-5);
    r.robot_radius = 0.3;
    tether_error error;
    ck_assert_int_eq(try_solve(s, map, &r, &error)->skipped[0]->reason, TETHER_REASON_DISCONNECTED);
}

SCOPED_TEST(an_anchor_snaps_to_the_side_of_its_goals) {
    tether_request r =
        leg((tether_point){4.8, 3.5}, &(tether_point){1, 3.5}, 0.25 * random_below(random, 2));
    r.snap = 2;
    const tether_result *plan = must_solve(s, block_with_a_hollow(s), &r);
    ck_assert_double_eq_tol(plan->end->paid_out, 2, 1e-5);
}

SCOPED_TEST(a_goal_on_a_wall_without_thickness_is_taken_from_the_nearer_side) {
    const tether_shape wall = {TETHER_SHAPE_LINE, LINE({10, 0}, {10, 15}), .radius = 0};
    const tether_map *map = room_with(s, NULL, 0);
    for (int side = -1; side <= 1; side += 2) {
        tether_request r = leg((tether_point){10 + 6 * side, 7}, &(tether_point){10, 7}, 0);
        r.obstacles = &wall;
        r.obstacle_count = 1;
        const tether_result *plan = must_solve(s, map, &r);
        ck_assert(has_warning(plan, "ambiguous_point"));
        ck_assert_double_eq_tol(plan->length, 6, 1e-5);
    }
}

/* Two cells touch at [2, 2], and a wall without thickness runs through [4.5, 2]. */
SCOPED_TEST(an_anchor_with_two_sides_takes_that_of_a_given_line) {
    static const char *const ROWS[] = {"......", ".#....", "..#...", "......"};
    const tether_map *map = rows_map(s, ROWS, COUNT(ROWS));
    const tether_shape wall = {TETHER_SHAPE_LINE, LINE({4.5, 1}, {4.5, 3}), .radius = 0};
    for (int i = 0; i < 4; i++) {
        tether_point anchor = {i < 2 ? 2 : 4.5, 2};
        double step = i % 2 ? 0.75 : -0.75;
        tether_request r = request_for(TETHER_TASK_TR, anchor, 2);
        r.obstacles = &wall;
        r.obstacle_count = 1;
        r.path = LINE(anchor, {anchor.x + step, anchor.y + step});
        r.target = pose_on(r.path);
        const tether_result *plan = must_solve(s, map, &r);
        ck_assert(has_warning(plan, "ambiguous_point"));
        ck_assert_double_eq_tol(plan->length, 0.75 * M_SQRT2, 1e-5);
        r.task = TETHER_TASK_CHECK;
        ck_assert_int_eq(must_solve(s, map, &r)->violation, TETHER_REASON_NONE);
    }
}

SCOPED_TEST(an_anchor_between_two_rooms_takes_that_of_its_goal) {
    static const char *const ROWS[] = {"#.", ".#"};
    for (int i = 0; i < 2; i++) {
        tether_request r = leg((tether_point){1, 1}, &(tether_point){0.5 + i, 0.5 + i}, 0.25 * i);
        const tether_result *plan = must_solve(s, rows_map(s, ROWS, COUNT(ROWS)), &r);
        ck_assert(has_warning(plan, "ambiguous_point"));
        ck_assert_double_eq_tol(plan->end->paid_out, M_SQRT1_2, 1e-5);
    }
}

/* Home is 3 away, in the anchor's sight and past a pocket, but the goal is nearer around a corner.
 */
SCOPED_TEST(a_cable_may_be_shorter_than_the_one_to_home) {
    static const char *const ROWS[] = {"...##.......", "#.##........", "..#.........",
                                       "............", ".#..........", "#...###.....",
                                       "............", "............"};
    const tether_map *map = rows_map(s, ROWS, COUNT(ROWS));
    tether_request r = leg((tether_point){2, 5.5}, &(tether_point){4, 5}, 0.5);
    r.task = TETHER_TASK_CONFIGURATIONS;
    r.tether_length = 4;
    r.snap = 3;
    ck_assert_double_eq_tol(must_solve(s, map, &r)->goals[0]->states[0]->paid_out, 2.5, 1e-6);
}

SCOPED_TEST(a_door_is_blamed_on_what_closes_it) {
    const tether_line posts[] = {LINE({9, 0}, {11, 0}, {10, 6.61}),
                                 LINE({10, 7.39}, {11, 30}, {9, 30})};
    const tether_map *map = room_with(s, posts, 2);
    tether_request r = leg((tether_point){4, 7}, &(tether_point){16, 9}, 0.385);
    tether_error error;
    r.tolerance = try_solve(s, map, &r, &error)->skipped[0]->sufficient_tolerance;
    ck_assert_ptr_nonnull(strstr(error.detail, "Lower tolerance"));
    must_solve(s, map, &r);
    r.robot_radius = 0.391;
    ck_assert_double_eq(try_solve(s, map, &r, &error)->skipped[0]->sufficient_tolerance, 0);
    ck_assert_ptr_nonnull(strstr(error.detail, "robot_radius"));
}

SCOPED_TEST(degrees_are_noticed_also_in_a_refusal) {
    const tether_map *map = keep_map(
        s, tether_map_from_polygons(LINE({11.301, 47.102}, {11.304, 47.102}, {11.304, 47.104}),
                                    NULL, 0, NULL, NULL));
    tether_request r = leg((tether_point){11.303, 47.1025}, &(tether_point){11.3035, 47.103}, 0);
    ck_assert(has_warning(must_solve(s, map, &r), "looks_like_degrees"));
    r.tether_length = 0.01;
    ck_assert(!has_warning(must_solve(s, map, &r), "looks_like_degrees"));
    r.tether_length = 30;
    r.robot_radius = 0.3;
    tether_error error;
    ck_assert_ptr_null(try_solve(s, map, &r, &error));
    r.explain_refusals = true;
    ck_assert(has_warning(try_solve(s, map, &r, &error), "looks_like_degrees"));
    ck_assert_int_eq(error.status, TETHER_ANCHOR_BLOCKED);
}

/* A wide disc weaves between posts, which leaves the bound on its cable loose. */
SCOPED_TEST(a_refusal_says_whether_it_is_proven) {
    const tether_map *map = keep_map(s, scene_map(keep_scene(s, scene_pillars(random, 16, 4, 0))));
    tether_request r = leg((tether_point){12, 12}, &(tether_point){180, 156}, 3.6);
    r.task = TETHER_TASK_TMV;
    r.cache = keep_cache(s, 1 << 28);
    tether_error error;
    const tether_skipped *far = try_solve(s, map, &r, &error)->skipped[0];
    ck_assert(!far->unproven);
    r.tether_length = far->required_tether_length - 0.01;
    for (int repeat = 0; repeat < 2; repeat++) {
        const tether_skipped *near = try_solve(s, map, &r, &error)->skipped[0];
        ck_assert(near->unproven && near->required_tether_length > r.tether_length);
        ck_assert_ptr_nonnull(strstr(error.detail, "not proven"));
    }
    r.task = TETHER_TASK_CONFIGURATIONS;
    const tether_result *listed = must_solve(s, map, &r);
    ck_assert(listed->goals[0]->count == 0 && !listed->goals[0]->complete);
    ck_assert(has_warning(listed, "list_cut_short"));
}

SCOPED_TEST(a_discs_reach_is_proven_only_if_it_is_everything) {
    const tether_map *map = block_with_a_hollow(s);
    tether_request r = request_for(TETHER_TASK_REACH, (tether_point){1, 3.5}, 6);
    ck_assert(!must_solve(s, map, &r)->unproven);
    r.robot_radius = 0.25;
    ck_assert(must_solve(s, map, &r)->unproven);
    r.tether_length = 40;
    ck_assert(!must_solve(s, map, &r)->unproven);
}

/* No search gives a leg this taut, so it is handed over directly. */
static void drive_a_leg_that_cannot_fit(scope *s, void *map) {
    tether_request r = leg((tether_point){1, 3.5}, &(tether_point){1, 1}, 0.05);
    planner *p = report_open(planner_open(s, map, &r));
    planner_prepare(p);
    anchor_place(p);
    lift home = cover_origin(&p->configs.paths), end = home;
    const tether_point around[] = {{2, 0.5}, {9, 0.5}, {9, 3}};
    for (size_t i = 0; i < COUNT(around); i++) {
        end = cover_advance(&p->configs.paths, end, frame_to_lattice(&p->map->frame, around[i]));
    }
    p->limit = 0;
    leg_between(p, home, end, (point_list){0}, &(double){0});
}

SCOPED_TEST(a_cable_too_taut_for_an_arc_is_the_callers_to_mend) {
    tether_error error;
    scope_run(drive_a_leg_that_cannot_fit, (void *)block_with_a_hollow(s), 0, &error);
    ck_assert_int_eq(error.status, TETHER_INVALID_TETHER);
    ck_assert_str_eq(error.field, "/tether_length");
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_goal_snaps_to_where_the_robot_can_get);
    tcase_add_test(tests, a_hollow_counts_as_solid_only_if_the_robot_does_not_fit);
    tcase_add_loop_test(tests, an_anchor_snaps_to_the_side_of_its_goals, 0, 6);
    tcase_add_test(tests, a_goal_on_a_wall_without_thickness_is_taken_from_the_nearer_side);
    tcase_add_test(tests, an_anchor_with_two_sides_takes_that_of_a_given_line);
    tcase_add_test(tests, an_anchor_between_two_rooms_takes_that_of_its_goal);
    tcase_add_test(tests, a_cable_may_be_shorter_than_the_one_to_home);
    tcase_add_test(tests, a_door_is_blamed_on_what_closes_it);
    tcase_add_test(tests, degrees_are_noticed_also_in_a_refusal);
    tcase_add_test(tests, a_refusal_says_whether_it_is_proven);
    tcase_add_test(tests, a_discs_reach_is_proven_only_if_it_is_everything);
    tcase_add_test(tests, a_cable_too_taut_for_an_arc_is_the_callers_to_mend);
}
