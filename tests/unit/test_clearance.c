/* Paths with a preferred clearance. */
#include "support/clock.h"
#include "support/plans.h"

#include <math.h>
#include <stdlib.h>

enum { GOALS = 3 };

#define BOX(x0, y0, x1, y1) LINE({x0, y0}, {x1, y0}, {x1, y1}, {x0, y1})

static double bend_at(const tether_point *p) {
    double in = atan2(p[0].y - p[-1].y, p[0].x - p[-1].x);
    return fabs(remainder(atan2(p[1].y - p[0].y, p[1].x - p[0].x) - in, 2 * M_PI));
}

typedef struct bends {
    double total, sharpest;
} bends;

static bends bends_of(tether_line path) {
    bends found = {0, 0};
    for (size_t i = 1; i + 1 < path.count; i++) {
        found.total += bend_at(&path.points[i]);
        found.sharpest = fmax(found.sharpest, bend_at(&path.points[i]));
    }
    return found;
}

static double least_clearance(const scene *where, tether_line path) {
    double least = INFINITY;
    for (size_t i = 1; i < path.count; i++) {
        least = fmin(least, scene_clearance(where, path.points[i - 1], path.points[i]));
    }
    return least;
}

/* Where a path first crosses the upright line at x. */
static double height_at(tether_line path, double x) {
    for (const tether_point *p = path.points; p + 1 < path.points + path.count; p++) {
        if ((p[0].x < x) != (p[1].x < x)) {
            return p[0].y + (p[1].y - p[0].y) * (x - p[0].x) / (p[1].x - p[0].x);
        }
    }
    return NAN;
}

static tether_request way_to(tether_point from, const tether_point *goal, double radius,
                             double preferred) {
    tether_request request = request_for(TETHER_TASK_TP, from, 1000);
    request.goals = goal;
    request.goal_count = 1;
    request.robot_radius = radius;
    request.preferred_clearance = preferred;
    return request;
}

/* ---- Worked cases ---- */

/* Two tangents to circles at the block's corners, two arcs, and the block's side. */
static double length_around_block(double clearance) {
    return 2 * (sqrt(25 - clearance * clearance) +
                clearance * (atan2(3, 4) + asin(clearance / 5))) +
           4;
}

SCOPED_TEST(a_block_is_rounded_at_the_clearance) {
    const tether_map *map = room_with(s, &BOX(12, 4, 16, 16), 1);
    const double radii[] = {0, 0.3}, clearances[] = {0.31, 1, 3};
    for (size_t i = 0; i < COUNT(radii) * COUNT(clearances); i++) {
        double preferred = clearances[i / 2];
        const tether_point goal = {20, 13};
        tether_request request = way_to((tether_point){8, 13}, &goal, radii[i % 2], preferred);
        const tether_result *plan = must_solve(s, map, &request);
        ck_assert_double_ge(plan->length, length_around_block(preferred));
        ck_assert_double_le(plan->length, length_around_block(1.03 * preferred));
        ck_assert(!plan->optimal);
        request.preferred_clearance = 0;
        ck_assert_double_eq_tol(plan->lower_bound, must_solve(s, map, &request)->length, 1e-9);
    }
}

SCOPED_TEST(a_path_that_has_its_clearance_stays_optimal) {
    const tether_map *map = room_with(s, &BOX(12, 4, 16, 16), 1);
    const tether_point goal = {20, 18};
    tether_request request = way_to((tether_point){8, 18}, &goal, 0.3, 2);
    const tether_result *plan = must_solve(s, map, &request);
    ck_assert(plan->optimal);
    ck_assert_uint_eq(plan->path.count, 2);

    request.anchor.y = 13;
    request.preferred_clearance = request.robot_radius;
    ck_assert(must_solve(s, map, &request)->optimal);
}

SCOPED_TEST(a_door_is_taken_in_the_middle) {
    double half = 0.32 + 0.6 * random_unit(random), thickness = 0.01 + random_unit(random);
    const tether_line walls[] = {BOX(15, 0, 15 + thickness, 15 - half),
                                 BOX(15, 15 + half, 15 + thickness, 30)};
    const tether_point goal = {18, 3 + 24 * random_unit(random)};
    tether_request request = way_to((tether_point){13, 3}, &goal, 0.3 * random_below(random, 2),
                                    1 + random_unit(random));
    const tether_result *plan = must_solve(s, room_with(s, walls, 2), &request);
    ck_assert_double_eq_tol(height_at(plan->path, 15), 15, 0.08 * half);
    ck_assert_double_eq_tol(height_at(plan->path, 15 + thickness), 15, 0.08 * half);
    ck_assert_double_le(bends_of(plan->path).sharpest, 0.5);
}

SCOPED_TEST(stops_at_a_wall_are_left_at_a_slant) {
    double radius = 0.2 * random_below(random, 2), y = 1.1 * radius;
    const tether_point goal = {25, y};
    tether_request request = way_to((tether_point){5, y}, &goal, radius, 1);
    const tether_result *plan = must_solve(s, room_with(s, NULL, 0), &request);
    ck_assert_double_eq_tol(height_at(plan->path, 5.5), y + 0.5 * tan(M_PI / 6), 0.02);
    ck_assert_double_eq_tol(height_at(plan->path, 8), 1.01, 0.01);
    ck_assert_double_eq_tol(height_at(plan->path, 22), 1.01, 0.01);
    ck_assert_double_le(bends_of(plan->path).total, M_PI / 3 + 0.05);
    ck_assert_double_le(bends_of(plan->path).sharpest, 0.36);
}

/* The far end of a wall is 15 from the anchor, so the cable leaves 1.5 beyond it, and more beside.
 */
SCOPED_TEST(the_cable_takes_only_the_clearance_that_it_must) {
    const tether_line walls[] = {BOX(14.9, 10, 15.1, 20)};
    const tether_point way_in[] = {{15, 5}, {14.9, 10}, {12, 15}},
                       way_on[] = {{15, 5}, {14.9, 10}, {14.9, 20}, {15.1, 20}, {16.1, 19.5}};
    tether_request request = request_for(TETHER_TASK_TR, way_in[0], 16.5);
    request.start = pose_on((tether_line){way_in, COUNT(way_in)});
    request.target = pose_on((tether_line){way_on, COUNT(way_on)});
    request.robot_radius = 0.2 * random_below(random, 2);
    request.preferred_clearance = 2.5;
    const tether_result *plan = must_solve(s, room_with(s, walls, 1), &request);
    ck_assert_double_le(plan->max_paid_out, 16.5);
    ck_assert_double_ge(plan->max_paid_out, 16.45);
    ck_assert_double_eq_tol(height_at(plan->path, 14.9), 21.45, 0.05);
    const tether_point *first_bend = &plan->path.points[1];
    ck_assert_double_ge(hypot(first_bend->x - 14.9, first_bend->y - 20), 2.5);
    ck_assert_double_ge(first_bend->y, 19);
}

/* The start lies at a wall, which faces away from the anchor. Room would take yet more cable. */
SCOPED_TEST(an_overdrawn_cable_gets_no_longer) {
    const tether_map *map = room_with(s, &BOX(10, 10, 20, 11), 1);
    const tether_point cable[] = {{5, 5}, {10, 11}, {19, 11.25}}, goal = {5, 12};
    tether_request request = way_to(cable[0], &goal, 0.2 * random_below(random, 2), 3);
    double at_start = hypot(5, 6) + hypot(9, 0.25);
    request.start = pose_on((tether_line){cable, COUNT(cable)});
    request.tether_length = at_start - 0.4;
    request.snap = 0.5;
    request.spacing = 0.1;
    const tether_result *plan = must_solve(s, map, &request);
    ck_assert(has_warning(plan, "tether_overdrawn"));
    ck_assert_double_eq_tol(plan->max_paid_out, at_start, 1e-6);
    ck_assert_double_gt(plan->poses[1]->paid_out, request.tether_length);
    for (size_t i = 1; i < plan->pose_count; i++) {
        ck_assert_double_lt(plan->poses[i]->paid_out, at_start);
    }
    ck_assert_double_ge(height_at(plan->path, 11), 13.9);
}

/* Walls 16 cells apart, with dents of up to two cells. */
SCOPED_TEST(a_ragged_corridor_is_driven_straight) {
    enum { WIDTH = 200, HEIGHT = 24 };
    int8_t cells[HEIGHT][WIDTH];
    for (int x = 0, low = 0, high = 0; x < WIDTH; x++) {
        low = random_below(random, 4) ? low : random_below(random, 3);
        high = random_below(random, 4) ? high : random_below(random, 3);
        for (int y = 0; y < HEIGHT; y++) {
            cells[y][x] = y >= 4 - low && y < 20 + high ? 0 : 100;
        }
    }
    const tether_map *map =
        keep_map(s, tether_map_from_occupancy(*cells, WIDTH, HEIGHT, NULL, NULL));
    const tether_point goal = {190, 12};
    tether_request request = way_to((tether_point){10, 12}, &goal, 5, 12);
    const tether_result *plan = must_solve(s, map, &request);
    ck_assert_double_le(bends_of(plan->path).total, 1);
    ck_assert_double_le(plan->length, 180.3);
}

SCOPED_TEST(without_time_the_shortest_path_is_given) {
    const tether_map *map = room_with(s, &BOX(12, 4, 16, 16), 1);
    tether_point goals[40];
    for (size_t i = 0; i < COUNT(goals); i++) {
        goals[i] = (tether_point){i % 2 ? 8 : 20, 13};
    }
    tether_request request = way_to(goals[1], goals, 0, 1);
    request.task = TETHER_TASK_TMV;
    request.goal_count = COUNT(goals);
    request.tether_length = 15;
    int cut_short = 0;
    for (long readings = 0; readings < 400; readings++) {
        tether_error error;
        clock_jump_after(readings, 1e9);
        const tether_result *plan = try_solve(s, map, &request, &error);
        clock_restore();
        if (has_warning(plan, "clearance_incomplete")) {
            ck_assert_double_lt(plan->length, 40 * length_around_block(1.01));
            ck_assert_double_le(plan->max_paid_out, 15);
            cut_short++;
        } else if (plan) {
            ck_assert_double_ge(plan->length, 40 * length_around_block(1));
        }
    }
    ck_assert_int_gt(cut_short, 0);
}

/* ---- Seeded scenes ---- */

static const scene *any_scene(scope *s, uint64_t *random) {
    int kind = random_below(random, 3);
    return keep_scene(s, kind == 0   ? scene_random(random, 10)
                         : kind == 1 ? scene_lattice(random, 8)
                                     : scene_cells(random, 10));
}

static tether_request any_tour(scope *s, const scene *where, uint64_t *random, double clearance) {
    tether_point *points = NEW(s, tether_point, GOALS);
    for (int i = 0; i < GOALS; i++) {
        points[i] = scene_point(where, random, clearance);
    }
    tether_point anchor = scene_point(where, random, clearance + 1e-6);
    tether_request request = request_for(TETHER_TASK_TMV, anchor, 1.5 * where->size);
    request.goals = points;
    request.goal_count = GOALS;
    request.skip_unreachable = true;
    request.cache = keep_cache(s, 1 << 24);
    return request;
}

/* Has the task that checks paths follow each leg, which knows nothing of how it was made. */
static void assert_drivable(scope *s, const tether_map *map, tether_request request,
                            const tether_result *plan) {
    double noise = 100 * plan->precision;
    request.task = TETHER_TASK_CHECK;
    request.path = plan->path;
    const tether_result *check = must_solve(s, map, &request);
    ck_assert_int_eq(check->violation, TETHER_REASON_NONE);
    ck_assert_double_eq_tol(check->max_paid_out, plan->max_paid_out, noise);
    request.path.count = 1;
    for (size_t i = 0; i < plan->leg_count; i++) {
        request.path.count += plan->legs[i]->path.count - 1;
        check = must_solve(s, map, &request);
        ck_assert_double_eq_tol(check->end->paid_out, plan->legs[i]->end->paid_out, noise);
    }
}

SCOPED_TEST(only_the_path_changes) {
    const scene *where = any_scene(s, random);
    const tether_map *map = keep_map(s, scene_map(where));
    double radius = random_below(random, 2) * where->size * 0.02 * random_unit(random);
    tether_request request = any_tour(s, where, random, 1.06 * radius);
    request.robot_radius = radius;
    const tether_result *shortest = must_solve(s, map, &request);
    if (random_below(random, 2)) { /* a cable that is only just long enough */
        request.tether_length = shortest->max_paid_out + 1e-6 * where->size;
        shortest = must_solve(s, map, &request);
    }
    const double beyond_radius[] = {1e-300, 1e-5, 0.02, 0.05, 0.1, 1e300};
    request.preferred_clearance = radius + where->size * beyond_radius[random_below(random, 6)];
    const tether_result *plan = must_solve(s, map, &request);

    assert_sound_plan(where, &request, plan);
    assert_drivable(s, map, request, plan);
    ck_assert_uint_eq(plan->leg_count, shortest->leg_count);
    for (size_t i = 0; i < plan->leg_count; i++) {
        const tether_leg *leg = plan->legs[i], *taut = shortest->legs[i];
        ck_assert_uint_eq(leg->goal, taut->goal);
        assert_same_line(leg->end->tether, taut->end->tether);
    }
    ck_assert_double_le(plan->lower_bound, shortest->lower_bound + 8 * plan->precision);
    ck_assert_double_le(plan->length, 2.5 * shortest->length);
}

/* A disc of the preferred radius takes the shortest path with that clearance, if there is one. */
static const tether_result *leg_for_disc(scope *s, const tether_map *map, tether_request request,
                                         const tether_state *from, const tether_state *to,
                                         double radius) {
    request.task = TETHER_TASK_TR;
    request.start = pose_on(from->tether);
    request.target = pose_on(to->tether);
    request.robot_radius = radius;
    request.tolerance = radius / 200;
    request.tether_length *= 10;
    request.preferred_clearance = 0;
    tether_error error;
    const tether_result *plan = try_solve(s, map, &request, &error);
    return error.status == TETHER_OK ? plan : NULL;
}

static int compare_with_a_larger_disc(scope *s, uint64_t *random) {
    const scene *where = any_scene(s, random);
    const tether_map *map = keep_map(s, scene_map(where));
    double preferred = where->size * (0.005 + 0.03 * random_unit(random));
    tether_request request = any_tour(s, where, random, 1.1 * preferred);
    request.robot_radius = random_below(random, 3) * 0.45 * preferred;
    request.preferred_clearance = preferred;
    request.tether_length = 3 * where->size;
    const tether_result *plan = must_solve(s, map, &request);
    int compared = 0;
    for (size_t i = 0; i < plan->leg_count && plan->max_paid_out < 2.9 * where->size; i++) {
        const tether_leg *leg = plan->legs[i];
        const tether_state *from = i > 0 ? plan->legs[i - 1]->end : plan->start;
        if (leg_for_disc(s, map, request, from, leg->end, 1.07 * preferred)) {
            const tether_result *disc =
                leg_for_disc(s, map, request, from, leg->end, 1.015 * preferred);
            ck_assert_double_ge(least_clearance(where, leg->path), 0.99 * preferred);
            ck_assert_double_le(leg->length, disc->length + 1e-6);
            ck_assert_double_le(bends_of(leg->path).total, bends_of(disc->path).total + 0.2);
            ck_assert_double_le(bends_of(leg->path).sharpest, 0.36);
            compared++;
        }
    }
    return compared;
}

SCOPED_TEST(where_there_is_room_the_path_is_a_larger_discs) {
    int compared = 0;
    for (int i = 0; i < 10; i++) {
        compared += compare_with_a_larger_disc(s, random);
    }
    ck_assert_int_ge(compared, 10);
}

/* Whatever disc could take a leg, one of 0.9 of its radius can follow the path. */
static int assert_middle_is_taken(scope *s, const tether_map *map, tether_request request,
                                  double radius) {
    const tether_result *plan = must_solve(s, map, &request);
    int compared = 0;
    for (size_t i = 0; i < plan->leg_count && plan->max_paid_out < 0.9 * request.tether_length;
         i++) {
        const tether_state *from = i > 0 ? plan->legs[i - 1]->end : plan->start;
        if (leg_for_disc(s, map, request, from, plan->legs[i]->end, radius)) {
            tether_request check = request;
            check.task = TETHER_TASK_CHECK;
            check.start = pose_on(from->tether);
            check.path = plan->legs[i]->path;
            check.robot_radius = 0.9 * radius;
            check.tolerance = radius / 200;
            ck_assert_int_eq(must_solve(s, map, &check)->violation, TETHER_REASON_NONE);
            compared++;
        }
    }
    return compared;
}

SCOPED_TEST(narrow_passages_are_taken_in_the_middle) {
    int compared = 0;
    for (int i = 0; i < 10; i++) {
        const scene *where = any_scene(s, random);
        double radius = where->size * (0.005 + 0.03 * random_unit(random));
        tether_request request = any_tour(s, where, random, 1.1 * radius);
        request.robot_radius = random_below(random, 3) * 0.4 * radius;
        request.preferred_clearance = radius * (1 << random_below(random, 5));
        request.tether_length = 4 * where->size;
        compared += assert_middle_is_taken(s, keep_map(s, scene_map(where)), request, radius);
    }
    ck_assert_int_ge(compared, 10);
}

SCOPED_TEST(a_scanned_floor_gives_room_and_few_bends) {
    enum { SIDE = 240, STOPS = 8 };
    int8_t *cells = floor_cells(random, SIDE);
    scope_defer(s, free, cells);
    const tether_map *map = keep_map(s, floor_map(cells, SIDE));
    tether_point stops[STOPS];
    for (int i = 0; i < STOPS; i++) {
        stops[i] = floor_point(cells, SIDE, random, 9);
    }
    tether_cache *cache = keep_cache(s, 1 << 26);
    double radius = 0.2 + 0.1 * random_unit(random), length = 0, added = 0, turning = 0;
    int compared = 0;
    for (int i = 1; i < STOPS; i++) {
        tether_request request = way_to(stops[i - 1], &stops[i], 0.15, 0);
        request.cache = cache;
        tether_error error;
        const tether_result *shortest = try_solve(s, map, &request, &error);
        if (error.status == TETHER_UNREACHABLE) {
            continue;
        }
        request.preferred_clearance = 0.4;
        const tether_result *plan = must_solve(s, map, &request);
        length += shortest->length;
        added += plan->length - shortest->length;
        turning += bends_of(plan->path).total;
        compared += assert_middle_is_taken(s, map, request, radius);
    }
    ck_assert_double_le(added, 0.2 * length);
    ck_assert_double_le(turning, 0.8 * length);
    ck_assert_int_gt(compared, 0);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_block_is_rounded_at_the_clearance);
    tcase_add_test(tests, a_path_that_has_its_clearance_stays_optimal);
    tcase_add_loop_test(tests, a_door_is_taken_in_the_middle, 0, seeds(30));
    tcase_add_loop_test(tests, stops_at_a_wall_are_left_at_a_slant, 0, 6);
    tcase_add_loop_test(tests, the_cable_takes_only_the_clearance_that_it_must, 0, 6);
    tcase_add_loop_test(tests, an_overdrawn_cable_gets_no_longer, 0, 6);
    tcase_add_loop_test(tests, a_ragged_corridor_is_driven_straight, 0, seeds(20));
    tcase_add_test(tests, without_time_the_shortest_path_is_given);
    tcase_add_loop_test(tests, only_the_path_changes, 0, seeds(300));
    tcase_add_loop_test(tests, where_there_is_room_the_path_is_a_larger_discs, 0, seeds(20));
    tcase_add_loop_test(tests, narrow_passages_are_taken_in_the_middle, 0, seeds(20));
    tcase_add_loop_test(tests, a_scanned_floor_gives_room_and_few_bends, 0, seeds(4));
}
