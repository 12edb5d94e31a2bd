/* Lines, circles and shapes that stick out, as loops on a map's lattice and in whole maps. */
#include "map/shapes/shapes.h"
#include "map/thin_wall.h"
#include "support/plans.h"

#include <string.h>

#define ROOM LINE({0, 0}, {12, 0}, {12, 12}, {0, 12})
#define RING(...) ((tether_shape){.kind = TETHER_SHAPE_RING, .points = LINE(__VA_ARGS__)})
#define WALL(...) ((tether_shape){.kind = TETHER_SHAPE_LINE, .points = LINE(__VA_ARGS__)})
#define CIRCLE(x, y, r)                                                                            \
    ((tether_shape){.kind = TETHER_SHAPE_CIRCLE, .center = {x, y}, .radius = (r)})

static int winding_at(segment_list loops, vec p) {
    int winding = 0;
    for (int32_t i = 0; i < loops.count; i++) {
        vec a = vec_of(loops.items[i].from), b = vec_of(loops.items[i].to);
        if ((a.y <= p.y) != (b.y <= p.y) &&
            (vec_cross(vec_minus(b, a), vec_minus(p, a)) > 0) == (b.y > a.y)) {
            winding += b.y > a.y ? 1 : -1;
        }
    }
    return winding;
}

/* That of a grid 12 wide around zero, turned at random. */
static frame random_frame(uint64_t *random) {
    double yaw = 7 * random_unit(random);
    return (frame){.x_axis = {cos(yaw), sin(yaw)}, .scale = frame_scale_for(12, 0)};
}

static segment_list loops_of(scope *s, const frame *f, tether_shape shape) {
    segment_list loops =
        shapes_to_loops(s, f, &shape, 1,
                        (shape_options){"obstacles", .refusal = TETHER_INVALID_REQUEST}, NULL)
            .loops;
    for (int32_t i = 0; i < loops.count; i++) {
        vec at = vec_of(loops.items[i].from);
        ck_assert_double_le(greater(fabs(at.x), fabs(at.y)), LATTICE_LIMIT);
    }
    return loops;
}

static double signed_unit(uint64_t *random) {
    return 2 * random_unit(random) - 1;
}

static tether_point point_near(uint64_t *random, tether_point p, double reach) {
    double x = p.x + reach * signed_unit(random);
    return (tether_point){x, p.y + reach * signed_unit(random)};
}

static bool is_on_map(const frame *f, vec p) {
    return greater(fabs(p.x), fabs(p.y)) < 6 * f->scale;
}

SCOPED_TEST(a_circle_is_covered_and_grows_by_little) {
    frame f = random_frame(random);
    double radius = 20 * pow(1e-4, random_unit(random));
    tether_point center = point_near(random, (tether_point){0, 0}, 4 + radius / 2);
    segment_list loops = loops_of(s, &f, CIRCLE(center.x, center.y, radius));
    for (int i = 0; i < 23 * 8; i++) {
        vec ray = {cos(i * M_PI / 92), sin(i * M_PI / 92)};
        for (int outside = 0; outside < 2; outside++) {
            double reach = radius + outside * lesser(radius / 100, 12.0 / 8000);
            vec p = frame_project(
                &f, (tether_point){center.x + reach * ray.x, center.y + reach * ray.y});
            ck_assert(!is_on_map(&f, p) || winding_at(loops, p) == outside - 1);
        }
    }
}

/* Steps range from one lattice unit to far beyond the map, with turns of any angle. */
SCOPED_TEST(a_line_is_covered_by_a_wall_a_few_units_wide) {
    frame f = random_frame(random);
    tether_point points[12] = {{0, 0}, {1, 1}};
    for (size_t i = 2; i < COUNT(points); i++) {
        double step = random_below(random, 2) ? pow(100, random_unit(random)) / f.scale : 8;
        points[i] = point_near(random, points[i - 1], step);
    }
    tether_shape line = {.kind = TETHER_SHAPE_LINE, .points = {points, COUNT(points)}};
    segment_list loops = loops_of(s, &f, line);
    for (int i = 0; i < 400; i++) {
        size_t edge = (size_t)random_below(random, COUNT(points) - 1);
        vec a = frame_project(&f, points[edge]), b = frame_project(&f, points[edge + 1]);
        vec p = vec_between(a, b, i % 2 ? random_unit(random) : random_below(random, 2));
        p.x += 12 * signed_unit(random);
        p.y += 12 * signed_unit(random);
        double gap = INFINITY;
        for (size_t k = 1; k < COUNT(points); k++) {
            gap = lesser(gap, distance_to_segment(p, frame_project(&f, points[k - 1]),
                                                  frame_project(&f, points[k])));
        }
        int winding = winding_at(loops, p);
        ck_assert_int_le(winding, 0);
        ck_assert(!is_on_map(&f, p) || (winding ? gap < 2 * THIN_WALL_HALF_WIDTH : gap > 2));
    }
}

/* A star is simple, however far its points reach, but clipping leaves it in several pieces. */
SCOPED_TEST(a_ring_that_sticks_out_keeps_its_part_of_the_map) {
    frame f = random_frame(random);
    tether_point points[12], centre = point_near(random, (tether_point){0, 0}, 15);
    segment_list small = {0}; /* the same ring, at a scale that needs no clipping */
    const double turn = random_below(random, 2) ? M_PI / 6 : -M_PI / 6, scale = 1e5;
    for (int i = 0; i < 12; i++) {
        double reach = pow(1000, random_unit(random));
        point p = point_nearest((vec){scale * (centre.x + reach * cos(i * turn)),
                                      scale * (centre.y + reach * sin(i * turn))});
        points[i] = (tether_point){p.x / scale, p.y / scale};
        PUSH(s, small, (segment){p, p, 1});
    }
    for (int i = 0; i < 12; i++) {
        small.items[i].to = small.items[(i + 1) % 12].from;
    }
    tether_shape star = {.kind = TETHER_SHAPE_RING, .points = {points, 12}};
    ck_assert_int_eq(shapes_to_loops(s, &f, &star, 1,
                                     (shape_options){"obstacles", .refusal = TETHER_INVALID_MAP},
                                     NULL)
                         .warnings.count,
                     0);
    segment_list loops = loops_of(s, &f, star);
    for (int i = 0; i < 200; i++) {
        tether_point p = point_near(random, (tether_point){0, 0}, 4);
        bool is_inside = winding_at(small, (vec){p.x * scale, p.y * scale}) != 0;
        ck_assert_int_eq(winding_at(loops, frame_project(&f, p)), -is_inside);
    }
}

static double length_among(scope *s, tether_shape shape) {
    const tether_map *map = keep_map(s, tether_map_from_shapes(ROOM, &shape, 1, NULL, NULL));
    tether_request request = request_for(TETHER_TASK_TP, (tether_point){2, 4}, 99);
    request.goals = &(tether_point){10, 4};
    request.goal_count = 1;
    return must_solve(s, map, &request)->length;
}

SCOPED_TEST(plans_go_around_each_kind_of_shape) {
    ck_assert_double_eq_tol(length_among(s, WALL({6, -1e5}, {6, 7})), 10, 1e-6);
    /* A line is open: as a ring, this would hold the anchor. */
    ck_assert_double_eq_tol(length_among(s, WALL({6, 1}, {1, 1}, {1, 7}, {6, 7})), 8, 1e-6);
    /* Two tangents, and a sixth of the circle. */
    double around = 2 * sqrt(12) + 2 * M_PI / 3, length = length_among(s, CIRCLE(6, 4, 2));
    ck_assert(length >= around && length < around + 0.03);
    ck_assert_double_eq_tol(length_among(s, CIRCLE(600, 4, 2)), 8, 1e-6);
    /* A hook around the whole map, which it never enters. */
    ck_assert_double_eq_tol(
        length_among(s, RING({-9, -9}, {20, -9}, {20, 20}, {-20, 20}, {-20, -20}, {30, -20},
                             {30, -21}, {-21, -21}, {-21, 21}, {21, 21}, {21, -10})),
        8, 1e-6);
}

SCOPED_TEST(a_circle_of_radius_0_is_a_point) {
    const tether_shape post = CIRCLE(6, 4, 0);
    ck_assert_double_eq_tol(length_among(s, post), 8, 1e-6);
    for (size_t in_map = 0; in_map < 2; in_map++) {
        const tether_map *map =
            keep_map(s, tether_map_from_shapes(ROOM, &post, in_map, NULL, NULL));
        tether_request request = request_for(TETHER_TASK_TP, (tether_point){2, 4}, 99);
        request.goals = &(tether_point){10, 4};
        request.goal_count = 1;
        request.obstacles = &post;
        request.obstacle_count = 1 - in_map;
        request.robot_radius = 2;
        request.tolerance = 1e-4;
        ck_assert_double_eq_tol(must_solve(s, map, &request)->length, 2 * sqrt(12) + 2 * M_PI / 3,
                                2e-4);
    }
}

static tether_point beside_circle(tether_shape circle, double gap, double angle) {
    return (tether_point){circle.center.x + (circle.radius + gap) * cos(angle),
                          circle.center.y + (circle.radius + gap) * sin(angle)};
}

/* Requests of every tolerance share a cache. The largest circles reach far out of the map. */
SCOPED_TEST(a_circle_and_the_robot_together_grow_by_at_most_the_tolerance) {
    enum { POSTS = 1001 };
    double radius = 0.02 * pow(1e6, random_unit(random));
    tether_shape *shapes = NEW(s, tether_shape, POSTS + 1), tank = CIRCLE(6 - radius, 6, radius);
    size_t count = random_below(random, 16) ? 1 : POSTS + 1, in_map = random_below(random, 2);
    for (size_t i = 0; i < count; i++) {
        shapes[i] = i == 0 ? tank : CIRCLE(20, 6, 1);
    }
    const tether_map *map =
        keep_map(s, tether_map_from_shapes(ROOM, shapes, in_map * count, NULL, NULL));
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){11, 6}, 99);
    r.obstacles = shapes;
    r.obstacle_count = (1 - in_map) * count;
    r.cache = keep_cache(s, 1 << 26);
    r.snap = 0;
    r.goal_count = 1;
    for (int i = 0; i < 8; i++) {
        r.robot_radius = 0.3 * random_below(random, 2);
        r.tolerance = 0.02 / (1 << 3 * random_below(random, 4));
        double angle = signed_unit(random) * lesser(1.5, 3 / radius);
        tether_point goal = beside_circle(tank, r.robot_radius + r.tolerance, angle);
        r.goals = &goal;
        tether_line path = must_solve(s, map, &r)->path;
        ck_assert_double_eq_tol(path.points[path.count - 1].x, goal.x, 1e-7);
        goal = beside_circle(tank, r.robot_radius - 1e-6, angle);
        tether_error error;
        try_solve(s, map, &r, &error);
        ck_assert_int_eq(error.status, TETHER_UNREACHABLE);
    }
}

SCOPED_TEST(a_bad_shape_is_named) {
    const struct {
        tether_shape shape;
        const char *words;
    } cases[] = {{RING({1, 1}), "1 point"},
                 {WALL({1, 1}, {1, 1}), "coincide"},
                 {{.kind = TETHER_SHAPE_LINE, .points = {NULL, 2}}, "0 points"},
                 {WALL({1, 1}, {NAN, 1}), "number 1, that is not finite"},
                 {RING({1, 1}, {2, 1}, {1e300, 1}), "map widths away"},
                 {CIRCLE(1, 1, -1), "0 or more"},
                 {CIRCLE(1, 1, NAN), "0 or more"},
                 {CIRCLE(1, 1, INFINITY), "not finite"},
                 {CIRCLE(NAN, 1, 1), "not finite"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        const tether_shape shapes[] = {CIRCLE(1, 1, 1e-30), cases[i].shape};
        tether_error error;
        ck_assert_ptr_null(tether_map_from_shapes(ROOM, shapes, 2, NULL, &error));
        ck_assert_int_eq(error.status, TETHER_INVALID_MAP);
        ck_assert_str_eq(error.field, "/obstacles/1");
        ck_assert_msg(strstr(error.detail, cases[i].words), "%s", error.detail);
    }
}

SCOPED_TEST(a_circle_counts_its_corners_against_the_limit) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.max_vertices = 4 + 23;
    const tether_map *map =
        keep_map(s, tether_map_from_shapes(ROOM, &CIRCLE(6, 6, 0.05), 1, &options, NULL));
    ck_assert_uint_eq(tether_map_describe(map)->vertex_count, options.max_vertices);
    options.max_vertices--;
    tether_error error;
    ck_assert_ptr_null(tether_map_from_shapes(ROOM, &CIRCLE(6, 6, 0.05), 1, &options, &error));
    ck_assert_int_eq(error.status, TETHER_TOO_LARGE);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_circle_is_covered_and_grows_by_little, 0, seeds(100));
    tcase_add_loop_test(tests, a_line_is_covered_by_a_wall_a_few_units_wide, 0, seeds(100));
    tcase_add_loop_test(tests, a_ring_that_sticks_out_keeps_its_part_of_the_map, 0, seeds(100));
    tcase_add_test(tests, plans_go_around_each_kind_of_shape);
    tcase_add_test(tests, a_circle_of_radius_0_is_a_point);
    tcase_add_loop_test(tests, a_circle_and_the_robot_together_grow_by_at_most_the_tolerance, 0,
                        seeds(100));
    tcase_add_test(tests, a_bad_shape_is_named);
    tcase_add_test(tests, a_circle_counts_its_corners_against_the_limit);
}
