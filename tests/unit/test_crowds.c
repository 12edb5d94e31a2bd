/* Shapes by the thousand: solids that overlap many times, noisy lines and parallel ones. */
#include "geometry/mesh/locate.h"
#include "geometry/overlay/crowd.h"
#include "map/growing/offset.h"
#include "map/map.h"
#include "map/thin_wall.h"
#include "support/plans.h"

#define ROOM LINE({0, 0}, {20, 0}, {20, 20}, {0, 20})

enum { SEGMENTS = 2400 };

static point any_point(uint64_t *random, point near, int32_t places, int32_t step) {
    int32_t x = near.x + step * random_below(random, places);
    return (point){x, near.y + step * random_below(random, places)};
}

static void add_triangle(scope *s, point a, point b, point c, segment_list *loops) {
    const point corners[] = {a, orient(a, b, c) < 0 ? b : c, orient(a, b, c) < 0 ? c : b};
    for (int i = 0; i < 3 && orient(a, b, c) != 0; i++) {
        PUSH(s, *loops, (segment){corners[i], corners[(i + 1) % 3], 1});
    }
}

static void add_walk(scope *s, uint64_t *random, point at, int32_t places, int32_t step,
                     segment_list *loops) {
    point_list line = {0};
    for (int32_t count = 2 + random_below(random, 12); line.count < count;) {
        point next = any_point(random, at, places, step);
        if (line.count == 0 || !point_equal(next, LAST(line))) {
            PUSH(s, line, next);
        }
    }
    thin_wall_add(s, line.items, line.count, loops);
}

/* With few places, sides coincide and meet in corners. Some solids are too small for a scan line.
 */
static loop_groups draw_crowd(scope *s, uint64_t *random) {
    int32_t places = random_below(random, 2) ? 4 : 1000, kinds = 1 + random_below(random, 3);
    int32_t step = (1 << (12 + random_below(random, 11))) / places;
    int32_t spread = places * (4 + random_below(random, 5));
    loop_groups solids = {0};
    while (solids.segments.count < SEGMENTS) {
        point at = any_point(random, (point){-places * step, 0}, spread, step);
        int32_t unit = random_below(random, 10) ? step : 1 + step / 64;
        point a = any_point(random, at, places, unit), b = any_point(random, at, places, unit);
        int kind = random_below(random, kinds);
        if (kind == 0) {
            add_triangle(s, a, b, any_point(random, at, places, unit), &solids.segments);
        } else if (kind == 1 && a.x != b.x && a.y != b.y) {
            box around = box_around(a, b); /* mirrored, so clockwise */
            overlay_add_box(s, (box){{around.max.x, around.min.y}, {around.min.x, around.max.y}}, 1,
                            &solids.segments);
        } else if (kind == 2) {
            add_walk(s, random, at, places, unit, &solids.segments);
        }
        PUSH(s, solids.ends, solids.segments.count);
    }
    return solids;
}

static const mesh *mesh_around(scope *s, segment_list solids) {
    segment_list loops = {0};
    overlay_add_box(s, (box){{-LATTICE_LIMIT, -LATTICE_LIMIT}, {LATTICE_LIMIT, LATTICE_LIMIT}}, 1,
                    &loops);
    for (int32_t i = 0; i < solids.count; i++) {
        PUSH(s, loops, solids.items[i]);
    }
    overlay_region free_space = thin_wall_keeping_region(s, &loops, 1);
    return mesh_of_region(s, free_space.overlay, free_space.inside, NULL);
}

static point centre_of(const mesh *m, int32_t triangle) {
    const mesh_edge *e = &m->edges[3 * triangle];
    return (point){(e[0].apex.x + e[1].apex.x + e[2].apex.x) / 3,
                   (e[0].apex.y + e[1].apex.y + e[2].apex.y) / 3};
}

static bool is_clear(const mesh *m, point p, double clearance) {
    return mesh_nearest_wall_point(m, vec_of(p), clearance, &(vec){0, 0}) == NONE;
}

SCOPED_TEST(an_outline_frees_nothing_and_fills_only_pockets) {
    loop_groups solids = draw_crowd(s, random), outline = crowd_outline(s, &solids);
    ck_assert_int_gt(outline.segments.count, 0);
    const mesh *exact = mesh_around(s, solids.segments), *traced = mesh_around(s, outline.segments);
    for (int32_t t = 0; t < traced->triangle_count; t++) {
        point p = centre_of(traced, t);
        if (mesh_locate(exact, p, NONE).triangle == NONE && is_clear(traced, p, 8)) {
            ck_abort_msg("%d, %d has become free", p.x, p.y);
        }
    }
    double lengths = 0;
    for (int32_t i = 0; i < solids.segments.count; i++) {
        lengths += point_distance(solids.segments.items[i].from, solids.segments.items[i].to);
    }
    double pocket = lesser(2 * lengths / solids.segments.count, WIDEST_POCKET);
    bool *is_roomy = NEW_ZEROED(s, bool, exact->component_count);
    for (int32_t t = 0; t < exact->triangle_count; t++) {
        is_roomy[exact->components[t]] |= is_clear(exact, centre_of(exact, t), pocket * M_SQRT1_2);
    }
    for (int32_t t = 0; t < exact->triangle_count; t++) {
        point p = centre_of(exact, t);
        if (is_roomy[exact->components[t]] && mesh_locate(traced, p, NONE).triangle == NONE &&
            is_clear(exact, p, 8)) {
            ck_abort_msg("%d, %d has become solid", p.x, p.y);
        }
    }
}

static tether_point around(tether_point centre, double distance, double angle) {
    return (tether_point){centre.x + distance * cos(angle), centre.y + distance * sin(angle)};
}

/* -1 if there is no way. */
static double length_between(scope *s, const tether_map *map, tether_request request,
                             tether_point goal) {
    request.goals = &goal;
    request.goal_count = 1;
    tether_error error;
    const tether_result *plan = try_solve(s, map, &request, &error);
    ck_assert_msg(error.status == TETHER_OK || error.status == TETHER_UNREACHABLE, "%s",
                  error.detail);
    return error.status == TETHER_OK ? plan->length : -1;
}

/* From one side of a circle to the other, each 8 from its centre. */
static double way_around(double radius) {
    return 2 * sqrt(64 - radius * radius) + 2 * radius * asin(radius / 8);
}

/* They cross each other some ten million times. */
SCOPED_TEST(stacked_circles_are_one_obstacle) {
    enum { CIRCLES = 3000 };
    tether_shape *circles = NEW(s, tether_shape, CIRCLES);
    for (int i = 0; i < CIRCLES; i++) {
        double distance = 0.1 * sqrt(random_unit(random));
        tether_point center = around((tether_point){10, 10}, distance, 7 * random_unit(random));
        circles[i] = (tether_shape){TETHER_SHAPE_CIRCLE, .center = center, .radius = 1};
    }
    for (int in_map = 0; in_map < 2; in_map++) {
        tether_request r = request_for(TETHER_TASK_TP, (tether_point){2, 10}, 99);
        r.robot_radius = 0.3;
        r.obstacles = circles;
        r.obstacle_count = in_map ? 0 : CIRCLES;
        const tether_map *map =
            keep_map(s, tether_map_from_shapes(ROOM, circles, in_map ? CIRCLES : 0, NULL, NULL));
        double length = length_between(s, map, r, (tether_point){18, 10});
        ck_assert(length > way_around(1.39) && length < way_around(1.415));
    }
}

/* Within 0.05 of a circle, for `turns` of it. */
static void record_arc(uint64_t *random, tether_point centre, double radius, double turns,
                       tether_point *points, int count) {
    for (int i = 0; i < count; i++) {
        tether_point on_arc = around(centre, radius, 2 * M_PI * turns * i / count);
        double error = 0.05 * random_unit(random);
        points[i] = around(on_arc, error, 7 * random_unit(random));
    }
}

enum { RECORDED = 6000 };

SCOPED_TEST(a_noisy_line_keeps_its_inside_free_and_a_noisy_ring_does_not) {
    tether_point *points = NEW(s, tether_point, RECORDED);
    record_arc(random, (tether_point){10, 10}, 2, 1.1, points, RECORDED);
    for (tether_shape_kind kind = TETHER_SHAPE_RING; kind <= TETHER_SHAPE_LINE; kind++) {
        tether_shape shape = {kind, .points = {points, RECORDED}};
        const tether_map *map = keep_map(s, tether_map_from_shapes(ROOM, &shape, 1, NULL, NULL));
        tether_request r = request_for(TETHER_TASK_TP, (tether_point){2, 10}, 99);
        double length = length_between(s, map, r, (tether_point){18, 10});
        ck_assert(length > way_around(2.03) && length < way_around(2.05));
        r.goals = &(tether_point){10, 11};
        r.goal_count = 1;
        ck_assert_int_eq(try_solve(s, map, &r, &(tether_error){0})->skipped[0]->reason,
                         kind == TETHER_SHAPE_RING ? TETHER_REASON_IN_OBSTACLE
                                                   : TETHER_REASON_DISCONNECTED);
    }
}

/* The second lap is the other way round, and joined to the first by a line. */
SCOPED_TEST(a_noisy_boundary_keeps_its_island) {
    tether_point *points = NEW(s, tether_point, 2 * RECORDED);
    record_arc(random, (tether_point){10, 10}, 9, 1, points, RECORDED);
    record_arc(random, (tether_point){10, 10}, 2, -1, points + RECORDED, RECORDED);
    const tether_map *map = keep_map(
        s, tether_map_from_polygons((tether_line){points, 2 * RECORDED}, NULL, 0, NULL, NULL));
    ck_assert_str_eq(tether_map_describe(map)->warnings[0].code, "repaired_polygon");
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){10, 2}, 99);
    double length = length_between(s, map, r, (tether_point){10, 18});
    ck_assert(length > way_around(2.03) && length < way_around(2.05));
    r.task = TETHER_TASK_TMV;
    r.goals = (const tether_point[]){{10, 10}, {1.5, 1.5}};
    r.goal_count = 2;
    const tether_result *refused = try_solve(s, map, &r, &(tether_error){0});
    ck_assert_int_eq(refused->skipped[0]->reason, TETHER_REASON_IN_OBSTACLE);
    ck_assert_int_eq(refused->skipped[1]->reason, TETHER_REASON_OUTSIDE_MAP);
}

static const tether_map *parallel_lines(scope *s, int count) {
    tether_shape *lines = NEW(s, tether_shape, count);
    for (int i = 0; i < count; i++) {
        const tether_point ends[] = {{7 + 3.0 * i / count, 7}, {11 + 3.0 * i / count, 13}};
        lines[i] =
            (tether_shape){TETHER_SHAPE_LINE, .points = {scope_copy(s, ends, 2, sizeof *ends), 2}};
    }
    return keep_map(s, tether_map_from_shapes(ROOM, lines, (size_t)count, NULL, NULL));
}

SCOPED_TEST(a_point_passes_between_parallel_lines) {
    enum { LINES = 10000 };
    const tether_map *map = parallel_lines(s, LINES);
    ck_assert_uint_eq(tether_map_describe(map)->vertex_count, 4 + 4 * LINES);
    const double x = 8.5 + 1.5 / LINES;
    tether_request r = request_for(TETHER_TASK_TP, (tether_point){x + 2, 10}, 99);
    ck_assert_double_eq_tol(length_between(s, map, r, (tether_point){x - 2, 4}), hypot(4, 6), 1e-6);
}

SCOPED_TEST(a_disc_keeps_its_radius_from_the_ends_of_parallel_lines) {
    const tether_map *map = parallel_lines(s, 1000);
    const double radius = 0.3 * map->frame.scale, tolerance = radius / 20;
    budget unlimited = {.scope = s, .deadline_ms = INFINITY};
    const mesh *grown =
        offset_mesh(s, &unlimited, map->mesh, offset_shape_for(radius, tolerance)).mesh;
    ck_assert_int_gt(grown->corner_count, 4);
    for (int32_t i = 0; i < grown->corner_count; i++) {
        vec at = vec_of(grown->corners[i].at), end = vec_of(mesh_wall_end(grown, i));
        if (mesh_first_contact(map->mesh, at, end, radius) != INFINITY ||
            is_clear(map->mesh, grown->corners[i].at, radius + tolerance)) {
            ck_abort_msg("wall %d is too near or too far", i);
        }
    }
}

static void mark(void *visited, int32_t item) {
    ((bool *)visited)[item] = true;
}

SCOPED_TEST(a_probe_finds_every_slanted_segment_in_reach) {
    enum { SLANTED = 1000, SIDE = 1 << 24 };
    segment *all = NEW(s, segment, SLANTED);
    point span = any_point(random, (point){SIDE, -9 * SIDE}, SIDE, 4);
    for (int i = 0; i < SLANTED; i++) {
        point from = any_point(random, (point){0, 0}, SIDE, 1);
        all[i] = (segment){from, any_point(random, point_minus(from, span), SIDE / 64, 1), 1};
    }
    box_tree tree = box_tree_of_segments(s, all, SLANTED);
    ck_assert_ptr_nonnull(tree.strips);
    for (int trial = 0; trial < 100; trial++) {
        segment near = all[random_below(random, SLANTED)];
        point from = any_point(random, trial % 2 ? near.from : near.to, 1 + trial * trial, 100);
        point to = any_point(random, from, 1 + trial * trial, 100);
        probe reach = {vec_of(from), vec_of(to), trial % 3 * 1e5};
        bool *visited = NEW_ZEROED(s, bool, SLANTED);
        box_tree_visit(&tree, &reach, mark, visited);
        for (int i = 0; i < SLANTED; i++) {
            vec a = vec_of(all[i].from), b = vec_of(all[i].to);
            double gap = lesser(
                lesser(distance_to_segment(a, reach.from, reach.to),
                       distance_to_segment(b, reach.from, reach.to)),
                lesser(distance_to_segment(reach.from, a, b), distance_to_segment(reach.to, a, b)));
            if (!visited[i] &&
                (gap <= reach.radius || segments_cross(from, to, all[i].from, all[i].to))) {
                ck_abort_msg("segment %d was missed", i);
            }
        }
    }
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, an_outline_frees_nothing_and_fills_only_pockets, 0, seeds(30));
    tcase_add_test(tests, stacked_circles_are_one_obstacle);
    tcase_add_test(tests, a_noisy_line_keeps_its_inside_free_and_a_noisy_ring_does_not);
    tcase_add_test(tests, a_noisy_boundary_keeps_its_island);
    tcase_add_test(tests, a_point_passes_between_parallel_lines);
    tcase_add_test(tests, a_disc_keeps_its_radius_from_the_ends_of_parallel_lines);
    tcase_add_loop_test(tests, a_probe_finds_every_slanted_segment_in_reach, 0, seeds(10));
}
