/* Every option at random, on random floors. Each plan is driven, and measured on a raster. */
#include "support/sweeps.h"
#include "support/threads.h"

#include <math.h>

static double pick(uint64_t *random, const double *choices, int count) {
    return choices[random_below(random, count)];
}

#define PICK(random, ...)                                                                          \
    pick(random, (const double[]){__VA_ARGS__}, COUNT(((const double[]){__VA_ARGS__})))

static const scene *random_floor(scope *s, uint64_t *random) {
    int kind = random_below(random, 4), count = 2 + random_below(random, 8);
    return keep_scene(s, kind == 0   ? scene_random(random, count)
                         : kind == 1 ? scene_lattice(random, count)
                         : kind == 2 ? scene_cells(random, 2 * count)
                                     : scene_pillars(random, 3, 1.5, 3));
}

static tether_shape *random_region(scope *s, const scene *where, uint64_t *random) {
    tether_point *corners = NEW(s, tether_point, 3);
    for (int i = 0; i < 3; i++) {
        double angle = 2 * M_PI * (i + 0.6 * random_unit(random)) / 3;
        corners[i] = (tether_point){where->size * (0.5 + 0.6 * cos(angle)),
                                    where->size * (0.5 + 0.6 * sin(angle))};
    }
    return scope_copy(s, &(tether_shape){TETHER_SHAPE_RING, .points = {corners, 3}}, 1,
                      sizeof(tether_shape));
}

static tether_request random_request(scope *s, const scene *where, uint64_t *random) {
    double width = where->size * PICK(random, 0.06, 0.1, 0.2);
    double radius = fmin(width * PICK(random, 0, 0.2, 0.5, 0.5, 0.8), where->size / 20);
    tether_request r =
        coverage_request(scene_point(where, random, 1.1 * radius + 1e-3),
                         where->size * PICK(random, 0.4, 0.8, 1.2, 10), radius, width);
    r.min_share = PICK(random, 0.99, 0.99, 0.8, 1);
    r.overlap = width * PICK(random, 0, 0, 0.2);
    r.turn_cost = width * PICK(random, 1, 1, 0, 10);
    r.edge_passes = (size_t)PICK(random, 0, 0, 1, 2);
    r.allow_self_crossing = random_below(random, 3) > 0;
    r.preferred_clearance = PICK(random, 0, 0, radius + width);
    r.finish = (tether_finish)random_below(random, 3);
    if (random_below(random, 4) == 0) {
        r.angle = scope_copy(s, &(double){6 * random_unit(random) - 3}, 1, sizeof(double));
    }
    if (random_below(random, 3) == 0) {
        r.region = random_region(s, where, random);
        r.region_count = 1;
    }
    return r;
}

/* As after a tour that was cut short. */
static void lay_cable(scope *s, const scene *where, const tether_map *map, uint64_t *random,
                      tether_request *r) {
    tether_point goals[3];
    tether_request tour = *r;
    for (int i = 0; i < 3; i++) {
        goals[i] = scene_point(where, random, 1.1 * r->robot_radius + 1e-3);
    }
    tour.task = TETHER_TASK_TMV;
    tour.goals = goals;
    tour.goal_count = 3;
    tour.skip_unreachable = true;
    tour.finish = TETHER_FINISH_LAST_GOAL;
    r->start = pose_on(must_cover(s, map, &tour)->end->tether);
}

static void assert_finish(const tether_request *r, const tether_result *plan) {
    if (r->finish == TETHER_FINISH_HOME) {
        ck_assert_double_le(plan->end->paid_out, 1e-5);
    } else if (r->finish == TETHER_FINISH_START) {
        assert_same_line(plan->end->tether, plan->start->tether);
    }
}

/* The robot can stand nowhere that is said to be out of the tool's reach. */
static void assert_true_reach(scope *s, const scene *where, const tether_map *map, uint64_t *random,
                              tether_request r, const tether_coverage *told) {
    r.task = TETHER_TASK_TP;
    r.tether_length *= 0.999;
    r.goal_count = 1;
    for (int i = 0; i < 10; i++) {
        tether_point goal = scene_point(where, random, 1.1 * r.robot_radius + 1e-3);
        tether_error error;
        r.goals = &goal;
        if (is_in_polygons(told->out_of_reach, told->out_of_reach_count, goal)) {
            try_coverage(s, map, &r, &error);
            ck_assert_int_ne(error.status, TETHER_OK);
        }
    }
}

SCOPED_TEST(plans_are_valid_and_say_what_they_sweep) {
    const scene *where = random_floor(s, random);
    const tether_map *map = keep_map(s, scene_map(where));
    tether_request r = random_request(s, where, random);
    if (random_below(random, 2)) {
        lay_cable(s, where, map, random, &r);
    }
    tether_error error;
    const tether_result *plan = try_coverage(s, map, &r, &error);
    if (error.status == TETHER_UNREACHABLE && r.region) {
        r.region_count = 0;
        plan = must_cover(s, map, &r);
    } else {
        ck_assert_msg(error.status == TETHER_OK, "%s", error.detail);
    }
    assert_sound_plan(where, &r, plan);
    assert_drivable(s, map, &r, plan);
    assert_finish(&r, plan);
    assert_true_coverage(where, &r, plan);
    assert_true_reach(s, where, map, random, r, plan->coverage);
    ck_assert_msg(!has_warning(plan, "coverage_incomplete"),
                  "%g of %g at width %g, radius %g, overlap %g, crossing %d",
                  plan->coverage->covered, plan->coverage->reachable, r.width, r.robot_radius,
                  r.overlap, r.allow_self_crossing);
}

SCOPED_TEST(a_job_that_is_resumed_does_only_the_rest) {
    const scene *where = keep_scene(s, scene_pillars(random, 3, 1.5, 3));
    const tether_map *map = keep_map(s, scene_map(where));
    tether_request r = coverage_request(scene_point(where, random, 1), 2 * where->size, 0.7, 1.5);
    const tether_result *whole = must_cover(s, map, &r);
    tether_line *done = NEW(s, tether_line, whole->leg_count);
    tether_line driven = {whole->path.points, 1};
    double length = 0;
    for (size_t i = 0; i < whole->leg_count && length < 0.6 * whole->length; i++) {
        tether_line part = {whole->legs[i]->path.points, 1};
        for (; part.count < whole->legs[i]->path.count && length < 0.6 * whole->length;
             part.count++) {
            const tether_point *at = &part.points[part.count];
            length += hypot(at->x - at[-1].x, at->y - at[-1].y);
            driven.count++;
        }
        done[r.covered_count] = part;
        r.covered_count += whole->legs[i]->working;
    }
    tether_request check = r;
    check.task = TETHER_TASK_CHECK;
    check.path = driven;
    r.covered = done;
    r.start = pose_on(must_cover(s, map, &check)->end->tether);
    const tether_result *rest = must_cover(s, map, &r);
    assert_drivable(s, map, &r, rest);
    assert_true_coverage(where, &r, rest);
    ck_assert_double_lt(length + rest->length, 1.15 * whole->length);
}

SCOPED_TEST(threads_make_a_valid_plan) {
    const scene *where = random_floor(s, random);
    const tether_map *map = keep_map(s, scene_map(where));
    tether_request r =
        coverage_request(scene_point(where, random, 0.2), where->size, 0.1, where->size / 8);
    r.time_limit_ms = 100;
    r.parallel_for = spread_over_threads;
    r.context = &(int){3};
    const tether_result *plan = must_cover(s, map, &r);
    assert_drivable(s, map, &r, plan);
    assert_true_coverage(where, &r, plan);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, plans_are_valid_and_say_what_they_sweep, 0, seeds(48));
    tcase_add_loop_test(tests, a_job_that_is_resumed_does_only_the_rest, 0, seeds(4));
    tcase_add_loop_test(tests, threads_make_a_valid_plan, 0, seeds(3));
}
