/* A floor of several areas, against a plain test of each area in the user's coordinates. */
#include "support/plans.h"

#include <math.h>

enum { AREAS = 6, RING = 4, WITH_HOLE = 2 * RING + 1 };

static const tether_result *outline_of(scope *s, const tether_shape *areas, size_t count,
                                       double gap) {
    const tether_map *map =
        keep_map(s, tether_map_from_areas(areas, count, gap, NULL, 0, NULL, NULL));
    tether_request request = TETHER_REQUEST_INIT;
    request.task = TETHER_TASK_OUTLINE;
    return must_solve(s, map, &request);
}

/* Boxes on whole numbers abut and touch. Turning them all puts corners just off edges. */
static void draw_box(tether_point *ring, double x, double y, double side, double turn) {
    for (int i = 0; i < RING; i++) {
        double u = x + side * (i == 1 || i == 2), v = y + side * (i >= 2);
        ring[i] = (tether_point){u * cos(turn) - v * sin(turn), u * sin(turn) + v * cos(turn)};
    }
}

static const tether_shape *draw_areas(scope *s, uint64_t random, double turn) {
    tether_shape *areas = NEW(s, tether_shape, AREAS);
    for (int i = 0; i < AREAS; i++) {
        tether_point *points = NEW(s, tether_point, WITH_HOLE);
        int x = random_below(&random, 8), y = random_below(&random, 8);
        int side = 2 + random_below(&random, 4);
        draw_box(points, x, y, side, turn);
        points[RING] = (tether_point){NAN, NAN};
        draw_box(points + RING + 1, x + 1, y + 1, side - 2, turn);
        areas[i] =
            (tether_shape){TETHER_SHAPE_POLYGON, .points = {points, side > 2 ? WITH_HOLE : RING}};
    }
    return areas;
}

SCOPED_TEST(the_floor_is_the_union) {
    for (uint64_t seed = 0; seed < (uint64_t)seeds(200); seed++) {
        uint64_t dice = seed;
        const tether_shape *areas = draw_areas(s, seed, seed % 2 ? (double)seed : 0);
        const tether_result *outline = outline_of(s, areas, AREAS, 0);
        for (int k = 0; k < 200; k++) {
            tether_point p = {30 * random_unit(&dice) - 15, 30 * random_unit(&dice) - 15};
            bool is_floor = false;
            for (int i = 0; i < AREAS; i++) {
                tether_line rings = areas[i].points;
                is_floor |= is_in_ring((tether_line){rings.points, RING}, p) &&
                            !(rings.count > RING &&
                              is_in_ring((tether_line){rings.points + RING + 1, RING}, p));
            }
            ck_assert(is_in_result(outline, p) == is_floor);
        }
    }
}

SCOPED_TEST(rounding_leaves_no_crack_between_areas) {
    for (int turn = 0; turn < 200; turn++) {
        const double boxes[][3] = {{0, 0, 6}, {6, 0, 2}, {6, 2, 3}, {1, 6, 2}, {-7, -1, 7}};
        tether_point rings[COUNT(boxes)][RING];
        tether_shape areas[COUNT(boxes)];
        double gap = turn % 2 ? 0.02 : 0;
        for (size_t i = 0; i < COUNT(boxes); i++) {
            draw_box(rings[i], boxes[i][0], boxes[i][1], boxes[i][2], turn);
            for (int k = 0; k < RING; k++) {
                rings[i][k].x = gap > 0 ? rint(rings[i][k].x * 100) / 100 : rings[i][k].x;
                rings[i][k].y = gap > 0 ? rint(rings[i][k].y * 100) / 100 : rings[i][k].y;
            }
            areas[i] = (tether_shape){TETHER_SHAPE_RING, .points = {rings[i], RING}};
        }
        const tether_result *outline = outline_of(s, areas, COUNT(areas), gap);
        ck_assert_msg(outline->polygon_count == 1 && outline->polygons[0].hole_count == 0,
                      "turned by %d", turn);
    }
}

SCOPED_TEST(circles_among_areas_are_drawn_finer_on_request) {
    const tether_shape areas[] = {
        {TETHER_SHAPE_RING, .points = LINE({0, 0}, {9, 0}, {9, 9}, {0, 9})},
        {TETHER_SHAPE_RING, .points = LINE({9, 0}, {18, 0}, {18, 9}, {9, 9})}};
    const tether_shape post = {TETHER_SHAPE_CIRCLE, .center = {9, 4}, .radius = 2};
    const tether_map *map = keep_map(s, tether_map_from_areas(areas, 2, 0, &post, 1, NULL, NULL));
    tether_request request = request_for(TETHER_TASK_TP, (tether_point){1, 4}, 99);
    request.goals = &(tether_point){17, 4};
    request.goal_count = 1;
    request.tolerance = 1e-5;
    ck_assert_double_eq_tol(must_solve(s, map, &request)->length, 2 * sqrt(60) + 4 * asin(0.25),
                            2e-5);
}

START_TEST(bad_areas_are_refused) {
    const tether_shape bad[] = {
        {TETHER_SHAPE_LINE, .points = LINE({0, 0}, {1, 0}, {1, 1})},
        {TETHER_SHAPE_RING, .points = LINE({0, 0}, {1, 0})},
        {TETHER_SHAPE_RING, .points = LINE({0, 0}, {1, 0}, {1, INFINITY})},
        {TETHER_SHAPE_POLYGON, .points = LINE({0, 0}, {1, 0}, {1, 1}, {NAN, NAN})}};
    tether_error error;
    for (size_t i = 0; i < COUNT(bad); i++) {
        ck_assert_ptr_null(tether_map_from_areas(&bad[i], 1, 0, NULL, 0, NULL, &error));
        ck_assert_str_eq(error.field, "/areas/0");
    }
    ck_assert_ptr_null(tether_map_from_areas(NULL, 0, 0, NULL, 0, NULL, &error));
    ck_assert_int_eq(error.status, TETHER_INVALID_MAP);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, the_floor_is_the_union);
    tcase_add_test(tests, rounding_leaves_no_crack_between_areas);
    tcase_add_test(tests, circles_among_areas_are_drawn_finer_on_request);
    tcase_add_test(tests, bad_areas_are_refused);
}
