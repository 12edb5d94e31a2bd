#include "support/plans.h"

#include <math.h>

static const scene *any_scene(scope *s, uint64_t *random) {
    int kind = random_below(random, 4);
    return keep_scene(s, kind == 0   ? scene_random(random, 25)
                         : kind == 1 ? scene_lattice(random, 12)
                         : kind == 2 ? scene_cells(random, 12)
                                     : scene_pillars(random, 7, 2, 4 * random_below(random, 2)));
}

static tether_request any_request(const scene *where, uint64_t *random, tether_task task) {
    double radius = random_below(random, 2) ? 0 : where->size * 0.03 * random_unit(random);
    tether_point anchor = scene_point(where, random, 1.1 * radius);
    tether_request r = request_for(task, anchor, where->size * (0.02 + random_unit(random)));
    r.robot_radius = radius;
    return r;
}

SCOPED_TEST(reach_agrees_with_tp) {
    const scene *where = any_scene(s, random);
    const tether_map *map = keep_map(s, scene_map(where));
    tether_request r = any_request(where, random, TETHER_TASK_REACH);
    r.cache = keep_cache(s, 1 << 26);
    r.snap = 0;
    tether_error error;
    const tether_result *region = try_solve(s, map, &r, &error);
    ck_assert_msg(error.status == TETHER_OK || error.status == TETHER_ANCHOR_BLOCKED, "%s",
                  error.detail);
    r.task = TETHER_TASK_TP;
    r.goal_count = 1;
    for (int i = 0; region && i < 300; i++) {
        tether_point goal = {where->size * random_unit(random), 0};
        goal.y = where->size * random_unit(random);
        r.goals = &goal;
        const tether_result *plan = try_solve(s, map, &r, &error);
        if (is_in_result(region, goal)) {
            ck_assert_int_eq(error.status, TETHER_OK);
        } else if (error.status == TETHER_OK) {
            /* Chords cut the arcs, and a disc's ways are compared a little coarsely. */
            tether_request shorter = r;
            shorter.tether_length = plan->max_paid_out < r.tether_length
                                        ? r.tether_length * (1 - 2e-4) - r.robot_radius / 100
                                        : 0;
            try_solve(s, map, &shorter, &error);
            ck_assert_msg(error.status == TETHER_UNREACHABLE,
                          "[%g, %g] takes %g of %g at radius %g", goal.x, goal.y,
                          plan->end->paid_out, r.tether_length, r.robot_radius);
        }
    }
}

SCOPED_TEST(reach_in_the_open_is_a_disc) {
    tether_request r = request_for(TETHER_TASK_REACH, (tether_point){20, 8}, 3);
    const tether_result *region = must_solve(s, room_with(s, NULL, 0), &r);
    ck_assert_uint_eq(region->polygon_count, 1);
    tether_line ring = region->polygons[0].boundary;
    ck_assert(ring.count > 100 && region->polygons[0].hole_count == 0);
    for (size_t i = 0; i < ring.count; i++) {
        ck_assert_double_eq_tol(hypot(ring.points[i].x - 20, ring.points[i].y - 8), 3, 1e-3);
    }
}

/* With exactly the cable that the goal needs, a disc's polygonal arcs would take too much. */
SCOPED_TEST(plans_on_the_least_cable_pass_their_own_check) {
    const scene *where = any_scene(s, random);
    const tether_map *map = keep_map(s, scene_map(where));
    tether_request r = any_request(where, random, TETHER_TASK_TP);
    r.cache = keep_cache(s, 1 << 26);
    r.goal_count = 1;
    for (int i = 0; i < 20; i++) {
        const tether_point *near = where->obstacles[random_below(random, where->count)].corners;
        double angle = 2 * M_PI * random_unit(random),
               gap = r.robot_radius * (1 + 0.04 * random_unit(random));
        r.goals = &(tether_point){near->x + gap * cos(angle), near->y + gap * sin(angle)};
        r.tether_length = 0;
        tether_error error;
        const tether_result *refusal = try_solve(s, map, &r, &error);
        if (error.status != TETHER_UNREACHABLE ||
            refusal->skipped[0]->reason != TETHER_REASON_TETHER_TOO_SHORT) {
            continue;
        }
        r.tether_length = refusal->skipped[0]->required_tether_length;
        const tether_result *plan = must_solve(s, map, &r);
        assert_sound_plan(where, &r, plan);
        tether_request check = r;
        check.task = TETHER_TASK_CHECK;
        check.path = plan->path;
        const tether_result *verdict = must_solve(s, map, &check);
        ck_assert_int_eq(verdict->violation, TETHER_REASON_NONE);
        ck_assert_double_eq_tol(verdict->end->paid_out, plan->end->paid_out, 1e-5);
    }
}

static const tether_result *check_path(scope *s, tether_line path, double cable, double radius) {
    tether_request r = request_for(TETHER_TASK_CHECK, (tether_point){2, 10}, cable);
    r.robot_radius = radius;
    r.path = path;
    r.start_from_path = true;
    return must_solve(s, room_with(s, &LINE({10, 4}, {14, 4}, {14, 16}, {10, 16}), 1), &r);
}

static void assert_violation(const tether_result *verdict, tether_reason reason, size_t index,
                             tether_point at) {
    ck_assert_int_eq(verdict->violation, reason);
    ck_assert_uint_eq(verdict->violation_index, index);
    ck_assert_double_le(
        hypot(verdict->violation_position.x - at.x, verdict->violation_position.y - at.y), 1e-4);
}

SCOPED_TEST(check_says_where_a_path_first_fails) {
    tether_line through = LINE({2, 10}, {4, 10}, {20, 10});
    assert_violation(check_path(s, through, 99, 0), TETHER_REASON_COLLISION, 2,
                     (tether_point){10, 10});
    assert_violation(check_path(s, through, 99, 1.5), TETHER_REASON_COLLISION, 2,
                     (tether_point){8.5, 10});
    assert_violation(check_path(s, through, 5, 1.5), TETHER_REASON_TETHER_TOO_SHORT, 2,
                     (tether_point){7, 10});
    assert_violation(check_path(s, LINE({2, 10}, {2, 1e200}), 99, 0), TETHER_REASON_COLLISION, 1,
                     (tether_point){2, 30});
    /* 10 to the corner, 4 along the top, and 3 down the far side. */
    tether_line around = LINE({2, 10}, {2, 20}, {14, 17}, {14, 5});
    assert_violation(check_path(s, around, 17, 0), TETHER_REASON_TETHER_TOO_SHORT, 3,
                     (tether_point){14, 13});
    const tether_result *valid = check_path(s, around, 25, 0);
    ck_assert_int_eq(valid->violation, TETHER_REASON_NONE);
    ck_assert_double_eq_tol(valid->max_paid_out, 25, 1e-9);
    assert_same_line(valid->end->tether, LINE({2, 10}, {10, 16}, {14, 16}, {14, 5}));
}

SCOPED_TEST(check_takes_a_path_that_begins_elsewhere_with_a_warning) {
    const tether_result *verdict = check_path(s, LINE({2, 14}, {2, 15}), 99, 0);
    ck_assert(has_warning(verdict, "assumed_shortest_tether"));
    ck_assert_double_eq_tol(verdict->end->paid_out, 5, 1e-9);
    tether_request from_home = request_for(TETHER_TASK_CHECK, (tether_point){2, 10}, 99);
    from_home.path = LINE({2, 14}, {2, 15});
    tether_error error;
    ck_assert_ptr_null(try_solve(s, room_with(s, NULL, 0), &from_home, &error));
    ck_assert_str_eq(error.field, "/path/0");
}

/* So far from zero, doubles are coarser than the finest lattice of so small a map. */
SCOPED_TEST(where_the_cable_ends_is_a_valid_start) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.origin = (tether_point){500000.123, 5400000.77};
    options.resolution = 0.01 + 0.3 * random_unit(random);
    double side = options.resolution, x = options.origin.x, y = options.origin.y;
    const tether_map *map =
        keep_map(s, tether_map_from_rows(&(const char *){"."}, 1, &options, NULL));
    tether_request r =
        request_for(TETHER_TASK_CHECK, (tether_point){x + side / 10, y + side / 10}, side / 2);
    r.path = LINE(r.anchor, {x + side, y + side * random_unit(random)});
    r.start = pose_on(must_solve(s, map, &r)->end->tether);
    r.task = TETHER_TASK_TR;
    ck_assert_double_eq_tol(must_solve(s, map, &r)->length, side / 2, 1e-6);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, where_the_cable_ends_is_a_valid_start, 0, 50);
    tcase_add_loop_test(tests, reach_agrees_with_tp, 0, seeds(80));
    tcase_add_test(tests, reach_in_the_open_is_a_disc);
    tcase_add_loop_test(tests, plans_on_the_least_cable_pass_their_own_check, 0, seeds(150));
    tcase_add_test(tests, check_says_where_a_path_first_fails);
    tcase_add_test(tests, check_takes_a_path_that_begins_elsewhere_with_a_warning);
}
