/* Rings that touch or cross themselves, against a plain winding test in the user's coordinates. */
#include "support/plans.h"

#include <math.h>
#include <string.h>

/* Well above the lattice's rounding on these maps, and well below any drawn feature. */
static const double HAIR = 1e-5;

/* NULL if there is no plan. */
static const tether_result *plan(scope *s, const tether_map *map, tether_point from,
                                 tether_point to) {
    tether_request request = request_for(TETHER_TASK_TP, from, 1000);
    request.goals = &to;
    request.goal_count = 1;
    tether_error error;
    const tether_result *result = try_solve(s, map, &request, &error);
    ck_assert_msg(error.status == TETHER_OK || error.status == TETHER_UNREACHABLE ||
                      error.status == TETHER_ANCHOR_BLOCKED,
                  "%s", error.detail);
    return error.status == TETHER_OK ? result : NULL;
}

static const tether_map *map_within(scope *s, tether_line boundary) {
    return keep_map(s, tether_map_from_polygons(boundary, NULL, 0, NULL, NULL));
}

static double length_across(scope *s, const tether_map *map) {
    const tether_result *result = plan(s, map, (tether_point){2, 4}, (tether_point){10, 4});
    return result ? result->length : -1;
}

SCOPED_TEST(an_island_stays_solid) {
    const tether_line rings[] = {
        /* a keyhole, a touch at one point, and a track that crosses itself */
        LINE({0, 0}, {6, 0}, {6, 2}, {5, 2}, {5, 8}, {7, 8}, {7, 2}, {6, 2}, {6, 0}, {12, 0},
             {12, 12}, {0, 12}),
        LINE({0, 0}, {6, 0}, {5, 2}, {5, 8}, {7, 8}, {7, 2}, {6, 0}, {12, 0}, {12, 12}, {0, 12}),
        LINE({0, 12}, {12, 12}, {12, 0}, {5, 0}, {7, 2}, {7, 8}, {5, 8}, {5, 2}, {7, 0}, {0, 0}),
    };
    for (size_t i = 0; i < COUNT(rings); i++) {
        const tether_map *map = map_within(s, rings[i]);
        ck_assert_double_eq_tol(length_across(s, map), 12, 1e-6);
        ck_assert_str_eq(tether_map_describe(map)->warnings[0].code, "repaired_polygon");
        tether_request request = request_for(TETHER_TASK_TP, (tether_point){2, 4}, 99);
        request.goals = &(tether_point){6, 5};
        request.goal_count = 1;
        ck_assert_int_eq(try_solve(s, map, &request, &(tether_error){0})->skipped[0]->reason,
                         TETHER_REASON_IN_OBSTACLE);
    }
}

SCOPED_TEST(a_spike_or_two_points_are_a_wall) {
    const tether_map *spiked =
        map_within(s, LINE({0, 0}, {6, 0}, {6, 7}, {6, 0}, {12, 0}, {12, 12}, {0, 12}));
    ck_assert_double_eq_tol(length_across(s, spiked), 10, 1e-6);
    const tether_map *walled = room_with(s, &LINE({6, 0}, {6, 7}), 1);
    ck_assert_double_eq_tol(length_across(s, walled), 10, 2e-6);
    ck_assert_uint_eq(tether_map_describe(walled)->warning_count, 0);
}

SCOPED_TEST(laps_add_up_by_their_direction) {
    tether_line twice = LINE({0, 0}, {12, 0}, {12, 12}, {0, 0}, {12, 0}, {12, 12});
    ck_assert_ptr_nonnull(
        plan(s, map_within(s, twice), (tether_point){5, 1}, (tether_point){9, 4}));
    tether_line and_back = LINE({0, 0}, {12, 0}, {12, 12}, {0, 0}, {12, 12}, {12, 0});
    ck_assert_str_eq(tether_map_describe(map_within(s, and_back))->warnings[1].code,
                     "no_free_space");
    const tether_map *eight = map_within(s, LINE({0, 0}, {12, 8}, {12, 0}, {0, 8}));
    ck_assert_ptr_nonnull(plan(s, eight, (tether_point){2, 4}, (tether_point){1, 4}));
    ck_assert_ptr_nonnull(plan(s, eight, (tether_point){10, 4}, (tether_point){11, 4}));
    ck_assert_double_eq(length_across(s, eight), -1);
}

SCOPED_TEST(an_obstacle_keeps_all_that_it_encloses) {
    tether_line keyhole =
        LINE({4, 4}, {9, 4}, {9, 9}, {4, 9}, {4, 4}, {5, 5}, {5, 8}, {8, 8}, {8, 5}, {5, 5});
    ck_assert_ptr_null(
        plan(s, room_with(s, &keyhole, 1), (tether_point){6, 7}, (tether_point){7, 7}));
}

/* ---- Random rings ---- */

static double side_of(tether_point a, tether_point b, tether_point p) {
    return ((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x)) / hypot(b.x - a.x, b.y - a.y);
}

static tether_point between(tether_point a, tether_point b, double share) {
    return (tether_point){a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share};
}

static tether_point after(tether_line ring, size_t i) {
    return ring.points[i + 1 < ring.count ? i + 1 : 0];
}

static int winding(tether_line ring, tether_point p) {
    int turns = 0;
    for (size_t i = 0; i < ring.count; i++) {
        tether_point a = ring.points[i], b = after(ring, i);
        if ((a.y <= p.y) != (b.y <= p.y) && (side_of(a, b, p) > 0) == (b.y > a.y)) {
            turns += b.y > a.y ? 1 : -1;
        }
    }
    return turns;
}

static bool separates(tether_point a, tether_point b, tether_point p, tether_point q, double by) {
    double first = side_of(a, b, p), second = side_of(a, b, q);
    return fmin(first, second) < -by && fmax(first, second) > by;
}

/* A boundary and at most one obstacle. */
typedef struct drawing {
    tether_line rings[2];
    size_t count;
} drawing;

/* A negative margin also counts near misses. */
static bool crosses(const drawing *d, tether_point p, tether_point q, double margin) {
    for (const tether_line *ring = d->rings; ring < d->rings + d->count; ring++) {
        for (size_t i = 0; i < ring->count; i++) {
            tether_point a = ring->points[i], b = after(*ring, i);
            if (separates(a, b, p, q, margin) && separates(p, q, a, b, margin)) {
                return true;
            }
        }
    }
    return false;
}

static bool is_solid(const drawing *d, tether_point p) {
    return winding(d->rings[0], p) == 0 || (d->count > 1 && winding(d->rings[1], p) != 0);
}

static bool is_deep_in_solid(const drawing *d, tether_point p) {
    tether_point left = {p.x - HAIR, p.y}, right = {p.x + HAIR, p.y};
    tether_point below = {p.x, p.y - HAIR}, above = {p.x, p.y + HAIR};
    return is_solid(d, left) && is_solid(d, right) && is_solid(d, below) && is_solid(d, above) &&
           !crosses(d, left, right, -HAIR) && !crosses(d, below, above, -HAIR);
}

/* Few places make it touch itself, and going back to a corner makes spikes and keyholes. Turned,
 * lines that coincide on paper part after rounding. */
static tether_line random_ring(scope *s, uint64_t *random, size_t count, int reach, double angle) {
    tether_point *points = NEW(s, tether_point, count);
    for (size_t i = 0; i < count;) {
        double x = random_below(random, 2 * reach + 1) - reach;
        double y = random_below(random, 2 * reach + 1) - reach;
        points[i] =
            (tether_point){x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)};
        int back = i >= 2 ? random_below(random, 8) : -1;
        if (back == 0 || back == 1) {
            points[i] = between(points[i - 2], points[i - 1], back * 0.3);
        } else if (back == 2) {
            points[i] = points[random_below(random, (int32_t)i)];
        }
        i += i == 0 || hypot(points[i].x - points[i - 1].x, points[i].y - points[i - 1].y) > 0.1;
    }
    return (tether_line){points, count};
}

static void check_path(const drawing *d, tether_line path) {
    for (size_t i = 0; i + 1 < path.count; i++) {
        ck_assert(!crosses(d, path.points[i], path.points[i + 1], HAIR));
        for (int k = 1; k < 8; k++) {
            ck_assert(!is_deep_in_solid(d, between(path.points[i], path.points[i + 1], k / 8.0)));
        }
    }
}

static void check_trip(scope *s, const drawing *d, const tether_map *map, tether_point from,
                       tether_point to) {
    const tether_result *result = plan(s, map, from, to);
    if (result) {
        check_path(d, result->path);
        /* This also finds a way through a corner, which crosses no line strictly. */
        for (size_t i = 0; i < d->count; i++) {
            ck_assert_int_eq(winding(d->rings[i], from), winding(d->rings[i], to));
        }
    }
    /* Nothing is closed without a reason. An obstacle may enclose more than it winds around. */
    if (d->count == 1 && !is_solid(d, from) && !crosses(d, from, to, -HAIR)) {
        ck_assert_ptr_nonnull(result);
        ck_assert_double_eq_tol(result->length, hypot(to.x - from.x, to.y - from.y), HAIR);
    }
}

static tether_point near(uint64_t *random, tether_point p, double reach) {
    double x = p.x + reach * (2 * random_unit(random) - 1);
    return (tether_point){x, p.y + reach * (2 * random_unit(random) - 1)};
}

SCOPED_TEST(no_plan_enters_a_solid_or_crosses_a_drawn_line) {
    double angle = random_below(random, 2) ? 0 : 7 * random_unit(random);
    drawing d = {.count = 1 + (size_t)random_below(random, 2)};
    tether_map *made = NULL;
    do {
        d.rings[0] = random_ring(s, random, 5 + (size_t)random_below(random, 12), 3, angle);
        d.rings[1] = random_ring(s, random, 2 + (size_t)random_below(random, 7), 5, angle);
        tether_error error;
        made = tether_map_from_polygons(d.rings[0], d.rings + 1, d.count - 1, NULL, &error);
        ck_assert_msg(made || strstr(error.detail, "encloses no area"), "%s", error.detail);
    } while (!made);
    const tether_map *map = keep_map(s, made);
    for (int trip = 0; trip < 60; trip++) {
        tether_line ring = d.count > 1 && random_below(random, 2) ? d.rings[1] : d.rings[0];
        size_t edge = (size_t)random_below(random, (int32_t)ring.count);
        tether_point on_line = between(ring.points[edge], after(ring, edge), random_unit(random));
        tether_point from = near(random, on_line, 0.3);
        check_trip(s, &d, map, from, near(random, on_line, trip % 2 ? 0.3 : 3));
    }
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, an_island_stays_solid);
    tcase_add_test(tests, a_spike_or_two_points_are_a_wall);
    tcase_add_test(tests, laps_add_up_by_their_direction);
    tcase_add_test(tests, an_obstacle_keeps_all_that_it_encloses);
    tcase_add_loop_test(tests, no_plan_enters_a_solid_or_crosses_a_drawn_line, 0, seeds(400));
}
