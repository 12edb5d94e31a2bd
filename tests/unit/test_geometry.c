#include "geometry/mesh/locate.h"
#include "map/growing/space.h"
#include "support/plans.h"

static int winding_at(const segment_list *loops, vec p, double *gap) {
    int winding = 0;
    for (const segment *e = loops->items; e < loops->items + loops->count; e++) {
        vec a = vec_of(e->from), b = vec_of(e->to);
        *gap = fmin(*gap, distance_to_segment(p, a, b));
        if ((a.y <= p.y) != (b.y <= p.y) &&
            (vec_cross(vec_minus(b, a), vec_minus(p, a)) > 0) == (b.y > a.y)) {
            winding += b.y > a.y ? 1 : -1;
        }
    }
    return winding;
}

static point random_point(uint64_t *random, int32_t cells, int32_t cell_size, int32_t noise) {
    int32_t x = random_below(random, cells) * cell_size + random_below(random, noise);
    return (point){x, random_below(random, cells) * cell_size + random_below(random, noise)};
}

/* Few distinct places with a little noise give overlapping, almost parallel segments. */
SCOPED_TEST(tangled_loops_overlay_to_their_winding) {
    int32_t cells = 3 + random_below(random, 12), cell_size = 1 << (6 + random_below(random, 18));
    int32_t noise = 1 + random_below(random, 4);
    segment_list loops = {0};
    for (int loop = 0; loop < 12; loop++) {
        point first = random_point(random, cells, cell_size, noise), from = first;
        for (int i = 0; i < 5; i++) {
            PUSH(s, loops,
                 (segment){from, i < 4 ? random_point(random, cells, cell_size, noise) : first, 1});
            from = LAST(loops).to;
        }
    }
    const delaunay *d = overlay_build_crossing(s, &loops);
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        ck_assert(delaunay_next(d, edge) == NONE ||
                  orient(delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1),
                         delaunay_apex(d, edge)) > 0);
    }
    segment_list border = overlay_border(s, d, overlay_wound_region(s, d));
    const mesh *m = mesh_build(s, &border);
    for (int i = 0; i < 200; i++) {
        point p = random_point(random, cells * cell_size, 1, 1);
        double gap = INFINITY;
        bool is_wound = winding_at(&loops, vec_of(p), &gap) > 0;
        bool is_free = mesh_locate(m, p, NONE).triangle != NONE;
        /* Rounding frees less than a unit; sealing hairlines may fill slivers of 32. */
        ck_assert(is_wound == is_free || gap < (is_free ? 1 : 33));
    }
}

static double distance_to_walls(const mesh *m, vec a, vec b) {
    double least = INFINITY;
    for (int32_t i = 0; i < m->corner_count; i++) {
        vec from = vec_of(m->corners[i].at), to = vec_of(mesh_wall_end(m, i));
        least = lesser(least,
                       lesser(distance_to_segment(from, a, b), distance_to_segment(a, from, to)));
    }
    return least;
}

static void check_growth(scope *s, uint64_t *random, const tether_map *map, double radius) {
    double tolerance = radius * (random_below(random, 3) ? 0.05 : pow(1000, -random_unit(random)));
    space *grown =
        space_build(s, &(budget){.scope = s, .deadline_ms = INFINITY}, map, radius, tolerance);
    scope_defer(s, space_free, grown);
    const mesh *m = grown->mesh;
    double thickest = radius + greater(tolerance, 64);
    for (int32_t i = 0; i < m->corner_count; i++) {
        vec at = vec_of(m->corners[i].at);
        ck_assert(mesh_locate(map->mesh, m->corners[i].at, NONE).triangle != NONE);
        ck_assert_double_ge(distance_to_walls(map->mesh, at, vec_of(mesh_wall_end(m, i))), radius);
        ck_assert_double_le(distance_to_walls(map->mesh, at, at), thickest);
        if (i < m->convex_count) {
            vec base = vec_minus(at, grown->graph->offsets[i]);
            ck_assert_double_le(distance_to_walls(map->mesh, base, base), 1);
        }
    }
    for (int i = 0; i < 300; i++) {
        point p = point_minus(random_point(random, LATTICE_LIMIT, 2, 1),
                              (point){LATTICE_LIMIT, LATTICE_LIMIT});
        bool is_free = mesh_locate(map->mesh, p, NONE).triangle != NONE;
        double clearance = is_free ? distance_to_walls(map->mesh, vec_of(p), vec_of(p)) : 0;
        bool fits = mesh_locate(m, p, NONE).triangle != NONE;
        ck_assert(fits ? clearance >= radius : clearance <= thickest);
    }
}

SCOPED_TEST(grown_speckles_keep_radius_and_tolerance) {
    enum { SIDE = 40 };
    int8_t cells[SIDE * SIDE] = {0};
    for (int blob = random_below(random, 12); blob >= 0; blob--) {
        int x = random_below(random, SIDE), y = random_below(random, SIDE);
        for (int i = random_below(random, 30); i >= 0; i--) {
            cells[y * SIDE + x] = 100;
            x = (x + SIDE - 1 + random_below(random, 4)) % SIDE;
            y = (y + SIDE - 1 + random_below(random, 3)) % SIDE;
        }
    }
    const tether_map *map = keep_map(s, tether_map_from_occupancy(cells, SIDE, SIDE, NULL, NULL));
    double radius = random_below(random, 2) ? 0.5 * (1 + random_below(random, 10))
                                            : 0.05 + 5 * random_unit(random);
    check_growth(s, random, map, radius * map->frame.scale);
}

SCOPED_TEST(grown_polygons_keep_radius_and_tolerance) {
    const scene *where = keep_scene(s, random_below(random, 2) ? scene_random(random, 25)
                                                               : scene_lattice(random, 14));
    const tether_map *map = keep_map(s, scene_map(where));
    check_growth(s, random, map,
                 where->size * 0.1 * pow(1e-4, random_unit(random)) * map->frame.scale);
}

/* A finely drawn round room has walls that are all but in line. */
SCOPED_TEST(a_round_room_does_not_leak) {
    enum { CORNERS = 3000 };
    tether_point *ring = NEW(s, tether_point, CORNERS);
    double arc = pow(1e-3, random_unit(random));
    for (int i = 0; i < CORNERS; i++) {
        double angle =
            2 * M_PI *
            (i < CORNERS - 8 ? arc * i / CORNERS : arc + (1 - arc) * (i - CORNERS + 8) / 8);
        ring[i] = (tether_point){10 * cos(angle), 10 * sin(angle)};
    }
    const tether_map *map =
        keep_map(s, tether_map_from_polygons((tether_line){ring, CORNERS}, NULL, 0, NULL, NULL));
    check_growth(s, random, map, pow(1e-2, random_unit(random)) * map->frame.scale);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, tangled_loops_overlay_to_their_winding, 0, seeds(200));
    tcase_add_loop_test(tests, grown_speckles_keep_radius_and_tolerance, 0, seeds(100));
    tcase_add_loop_test(tests, grown_polygons_keep_radius_and_tolerance, 0, seeds(100));
    tcase_add_loop_test(tests, a_round_room_does_not_leak, 0, seeds(6));
}
