/* A request's obstacles, against the same obstacles drawn into the map. */
#include "base/cache.h"
#include "geometry/mesh/locate.h"
#include "map/growing/space.h"
#include "map/intersect.h"
#include "map/shapes/shapes.h"
#include "support/plans.h"

enum { GOALS = 3, MOST_EXTRAS = 6 };

/* A map, obstacles for it, and the map with them drawn in. */
typedef struct trial {
    const scene *where;
    const tether_map *base, *drawn;
    tether_shape *extras;
    size_t extra_count;
} trial;

static tether_point any_point(const scene *where, uint64_t *random) {
    double x = where->size * (1.1 * random_unit(random) - 0.05);
    double y = where->size * (1.1 * random_unit(random) - 0.05);
    return where->on_lattice ? (tether_point){rint(2 * x) / 2, rint(2 * y) / 2}
                             : (tether_point){x, y};
}

/* Circles, boxes, tangled rings and long lines. On a lattice they often touch the map's walls. */
static tether_shape any_shape(scope *s, const scene *where, uint64_t *random) {
    tether_point at = any_point(where, random), *points = NEW(s, tether_point, 5);
    double size = where->on_lattice ? 0.5 * (1 + random_below(random, 4))
                                    : where->size * (0.01 + 0.2 * random_unit(random));
    int kind = random_below(random, 8);
    if (kind < 2) {
        return (tether_shape){TETHER_SHAPE_CIRCLE, .center = at, .radius = size / 2};
    }
    if (kind < 5) {
        for (int i = 0; i < 4; i++) {
            points[i] = (tether_point){at.x + size * (i == 1 || i == 2), at.y + size * (i >= 2)};
        }
        return (tether_shape){TETHER_SHAPE_RING, .points = {points, 4}};
    }
    size_t count = 2 + (size_t)random_below(random, 4);
    points[0] = at;
    points[1] = (tether_point){at.x + size, at.y + size * random_below(random, 3)};
    for (size_t i = 2; i < count; i++) {
        points[i] = any_point(where, random);
    }
    return (tether_shape){kind == 5 ? TETHER_SHAPE_RING : TETHER_SHAPE_LINE,
                          .points = {points, count}};
}

static trial draw_trial(scope *s, uint64_t *random) {
    int kind = random_below(random, 3);
    const scene *where = keep_scene(s, kind == 0   ? scene_random(random, 10)
                                       : kind == 1 ? scene_lattice(random, 8)
                                                   : scene_cells(random, 10));
    tether_shape *all = NEW_ZEROED(s, tether_shape, where->count + MOST_EXTRAS);
    for (int i = 0; i < where->count; i++) {
        const scene_obstacle *o = &where->obstacles[i];
        all[i] = (tether_shape){TETHER_SHAPE_RING, .points = {o->corners, (size_t)o->count}};
    }
    trial t = {where, keep_map(s, scene_map(where)), NULL, all + where->count,
               1 + (size_t)random_below(random, MOST_EXTRAS)};
    for (size_t i = 0; i < t.extra_count; i++) {
        t.extras[i] = any_shape(s, where, random);
    }
    double side = where->size;
    t.drawn =
        keep_map(s, tether_map_from_shapes(LINE({0, 0}, {side, 0}, {side, side}, {0, side}), all,
                                           (size_t)where->count + t.extra_count, NULL, NULL));
    return t;
}

static void assert_sound_triangles(const mesh *m) {
    for (int32_t edge = 0; edge < 3 * m->triangle_count; edge++) {
        int32_t twin = mesh_twin(m, edge);
        point from = mesh_origin(m, edge), to = mesh_destination(m, edge);
        const corner *c = &m->corners[mesh_origin_corner(m, edge)];
        bool is_joined = twin == NONE ? c->wall == edge
                                      : mesh_twin(m, twin) == edge &&
                                            point_equal(mesh_origin(m, twin), to) &&
                                            m->components[twin / 3] == m->components[edge / 3];
        if (!is_joined || orient(from, to, m->edges[edge].apex) <= 0 || !point_equal(c->at, from)) {
            ck_abort_msg("half-edge %d is unsound", edge);
        }
    }
}

static void assert_sound_mesh(scope *s, const mesh *m) {
    assert_sound_triangles(m);
    const bool *none = NEW_ZEROED(s, bool, m->triangle_count);
    ck_assert_int_eq(m->component_count, mesh_parts_without(s, m, none).count);
    for (int32_t i = 0; i < m->corner_count; i++) {
        const corner *c = &m->corners[i];
        bool is_convex = orient(m->corners[c->previous].at, c->at, mesh_wall_end(m, i)) <= 0;
        index_list here = mesh_corners_at(s, m, mesh_corner_place(m, i));
        if (m->corners[c->next].previous != i || is_convex != (i < m->convex_count) ||
            !point_equal(mesh_destination(m, c->wall), mesh_wall_end(m, i)) || here.count == 0 ||
            m->corners[here.items[0]].site != c->site || c->site >= m->site_count ||
            mesh_locate(m, c->at, NONE).triangle == NONE) {
            ck_abort_msg("corner %d is unsound", i);
        }
    }
}

/* Each wall of one mesh lies in the other or within `slack` of it. */
static void assert_covered(const mesh *m, const mesh *by, double slack) {
    for (int32_t i = 0; i < 2 * m->corner_count; i++) {
        vec p = vec_between(vec_of(m->corners[i / 2].at), vec_of(mesh_wall_end(m, i / 2)),
                            0.5 * (i % 2));
        if (mesh_locate(by, point_nearest(p), NONE).triangle == NONE &&
            mesh_nearest_wall_point(by, p, slack, &p) == NONE) {
            ck_abort_msg("wall %d is outside", i / 2);
        }
    }
}

static const space *keep_space(scope *s, const tether_map *map, double radius) {
    space *built =
        space_build(s, &(budget){.scope = s, .deadline_ms = INFINITY}, map, radius, radius / 20);
    scope_defer(s, space_free, built);
    return built;
}

SCOPED_TEST(patched_meshes_are_sound_and_keep_the_radius) {
    trial t = draw_trial(s, random);
    const tether_map *map = map_with_obstacles(
        s, t.base,
        shapes_to_loops(s, &t.base->frame, t.extras, t.extra_count,
                        (shape_options){"obstacles", .refusal = TETHER_INVALID_REQUEST}, NULL)
            .loops);
    assert_sound_mesh(s, map->mesh);
    assert_covered(map->mesh, t.drawn->mesh, 40);
    assert_covered(t.drawn->mesh, map->mesh, 40);
    double radius = random_below(random, 2) ? 0.25 : t.where->size * 0.05 * random_unit(random);
    radius *= map->frame.scale;
    const space *grown = space_with_obstacles(s, &(budget){.scope = s, .deadline_ms = INFINITY},
                                              keep_space(s, t.base, radius), map);
    const mesh *m = grown->mesh;
    assert_sound_mesh(s, m);
    assert_covered(m, map->mesh, 0);
    assert_covered(keep_space(s, t.drawn, grown->thickness)->mesh, m, 40);
    for (int32_t i = 0; i < m->corner_count; i++) {
        vec at = vec_of(m->corners[i].at), end = vec_of(mesh_wall_end(m, i));
        ck_assert(mesh_first_contact(t.drawn->mesh, at, end, radius) == INFINITY);
    }
}

/* Few distinct places with a little noise give slivers, and walls that all but coincide. */
static const mesh *tangled_mesh(scope *s, uint64_t *random, int32_t cell_size, int loop_count) {
    enum { CELLS = 7, CORNERS = 4 };
    int32_t noise = 1 << random_below(random, 7);
    segment_list loops = {0};
    overlay_add_box(s, (box){{-9, -9}, {CELLS * cell_size, CELLS * cell_size}}, 1, &loops);
    for (int loop = 0; loop < loop_count; loop++) {
        point at[CORNERS];
        for (int i = 0; i < CORNERS; i++) {
            at[i].x = random_below(random, CELLS) * cell_size + random_below(random, noise);
            at[i].y = random_below(random, CELLS) * cell_size + random_below(random, noise);
        }
        for (int i = 0; i < CORNERS; i++) {
            PUSH(s, loops, (segment){at[i], at[(i + 1) % CORNERS], 1});
        }
    }
    const delaunay *d = overlay_build_crossing(s, &loops);
    segment_list border = overlay_border(s, d, overlay_wound_region(s, d));
    return mesh_build(s, &border);
}

SCOPED_TEST(tangled_meshes_intersect_to_what_both_hold) {
    int32_t cell_size = 1 << (7 + random_below(random, 17));
    const mesh *base = tangled_mesh(s, random, cell_size, 12);
    const mesh *region = tangled_mesh(s, random, cell_size, 1 + random_below(random, 2));
    const mesh *both = mesh_intersect(s, base, region).mesh;
    assert_sound_mesh(s, both);
    assert_covered(both, base, 2);
    assert_covered(both, region, 2);
    for (int i = 0; i < 200; i++) {
        point p = {random_below(random, 7 * cell_size), 0};
        p.y = random_below(random, 7 * cell_size);
        vec wall = {0, 0};
        if (mesh_locate(base, p, NONE).triangle != NONE &&
            mesh_locate(region, p, NONE).triangle != NONE &&
            mesh_nearest_wall_point(base, vec_of(p), 40, &wall) == NONE &&
            mesh_nearest_wall_point(region, vec_of(p), 40, &wall) == NONE) {
            ck_assert(mesh_locate(both, p, NONE).triangle != NONE);
        }
    }
}

/* Enough pillars that most corners stay as they were, and so lend their links. */
SCOPED_TEST(borrowed_links_equal_those_found_afresh) {
    bool is_regular = random_below(random, 2);
    scene where = *keep_scene(s, scene_pillars(random, 16, 2, is_regular ? 0 : 4));
    where.on_lattice = is_regular;
    const tether_map *base = keep_map(s, scene_map(&where));
    const tether_shape extras[] = {any_shape(s, &where, random), any_shape(s, &where, random)};
    const tether_map *map = map_with_obstacles(
        s, base,
        shapes_to_loops(s, &base->frame, extras, 2,
                        (shape_options){"obstacles", .refusal = TETHER_INVALID_REQUEST}, NULL)
            .loops);
    budget *unlimited = &(budget){.scope = s, .deadline_ms = INFINITY};
    const space *patched = space_with_obstacles(
        s, unlimited, keep_space(s, base, random_below(random, 2) * base->frame.scale), map);
    assert_sound_mesh(s, patched->mesh);
    tangent_graph *afresh = tangent_graph_build(s, patched->mesh, patched->graph->offsets);
    visibility eye = {.scope = s, .mesh = patched->mesh};
    for (int32_t t = 0; t < 2 * patched->mesh->convex_count; t++) {
        const link_list *got = tangent_links(patched->graph, &eye, unlimited, t);
        const link_list *expected = tangent_links(afresh, &eye, unlimited, t);
        bool is_equal = got->count == expected->count;
        for (int32_t i = 0; is_equal && i < got->count; i++) {
            tangent_link a = got->links[i], b = expected->links[i];
            is_equal = a.to == b.to && a.length == b.length && a.saving == b.saving;
        }
        if (!is_equal) {
            ck_abort_msg("tangent %d has other links", t);
        }
    }
}

static tether_request any_request(scope *s, const trial *t, uint64_t *random, tether_task task) {
    tether_point *goals = NEW(s, tether_point, GOALS + 1);
    scene anywhere = *t->where;
    anywhere.on_lattice = false; /* on a wall, a point's side would be a matter of chance */
    for (int i = 0; i <= GOALS; i++) {
        goals[i] = scene_point(&anywhere, random, 0.02 * anywhere.size);
    }
    tether_request r = request_for(task, goals[GOALS], anywhere.size * (0.7 + random_unit(random)));
    r.goals = goals;
    r.goal_count = task == TETHER_TASK_TP ? 1 : GOALS;
    r.skip_unreachable = task != TETHER_TASK_TP;
    r.target = (tether_pose){.kind = TETHER_POSE_POINT, .position = goals[0]};
    r.path = (tether_line){
        (tether_point *)scope_copy(s, (tether_point[]){r.anchor, goals[0]}, 2, sizeof *goals), 2};
    return r;
}

static void assert_same_answer(const tether_result *a, const tether_result *b, double slack) {
    ck_assert_double_eq_tol(a->length, b->length, slack);
    ck_assert_int_eq(a->violation, b->violation);
    ck_assert_uint_eq(a->skipped_count, b->skipped_count);
    for (size_t i = 0; i < a->skipped_count; i++) {
        ck_assert_int_eq(a->skipped[i]->reason, b->skipped[i]->reason);
        ck_assert_double_eq_tol(a->skipped[i]->required_tether_length,
                                b->skipped[i]->required_tether_length, slack);
    }
    ck_assert_uint_eq(a->goal_count, b->goal_count);
    for (size_t i = 0; i < a->goal_count; i++) {
        ck_assert_uint_eq(a->goals[i]->count, b->goals[i]->count);
    }
}

SCOPED_TEST(a_request_with_obstacles_equals_one_on_the_drawn_map) {
    trial t = draw_trial(s, random);
    double radius = random_below(random, 2) ? 0 : 0.02 * t.where->size * random_unit(random);
    tether_cache *cache = keep_cache(s, 1 << 26);
    for (tether_task task = TETHER_TASK_TP; task <= TETHER_TASK_CHECK; task++) {
        tether_request r = any_request(s, &t, random, task);
        r.robot_radius = radius;
        r.cache = cache;
        tether_error expected, got;
        const tether_result *drawn = try_solve(s, t.drawn, &r, &expected);
        try_solve(s, t.base, &r, &got); /* fills the cache with states that must not be used */
        r.obstacles = t.extras;
        r.obstacle_count = t.extra_count;
        const tether_result *patched = try_solve(s, t.base, &r, &got);
        ck_assert_str_eq(tether_status_name(got.status), tether_status_name(expected.status));
        if (drawn) {
            /* A corner that the other's obstacles hide may still show by the tolerance. */
            assert_same_answer(patched, drawn, 1e-5 * t.where->size + radius / 20);
        }
    }
}

SCOPED_TEST(a_stream_of_obstacles_leaves_the_cache_as_it_was) {
    const tether_map *map = room_with(s, &LINE({10, 10}, {14, 10}, {14, 14}, {10, 14}), 1);
    tether_request plain = request_for(TETHER_TASK_TMV, (tether_point){2, 2}, 60);
    plain.goals = (const tether_point[]){{28, 28}, {2, 28}};
    plain.goal_count = 2;
    plain.robot_radius = 0.3;
    plain.cache = keep_cache(s, 100000);
    must_solve(s, map, &plain);
    cache_usage before = cache_measure(plain.cache);
    for (int i = 0; i < 100; i++) {
        tether_request r = plain;
        r.obstacles =
            &(tether_shape){TETHER_SHAPE_CIRCLE, .center = {20, 5 + 0.2 * i}, .radius = 1};
        r.obstacle_count = 1;
        const tether_stats *stats = must_solve(s, map, &r)->stats;
        ck_assert(stats->map_cache_hit && stats->goal_hits == 0);
    }
    cache_usage after = cache_measure(plain.cache);
    ck_assert(after.bytes == before.bytes && after.entries == before.entries && !after.evictions);
    ck_assert_uint_eq(must_solve(s, map, &plain)->stats->goal_hits, 2);
}

SCOPED_TEST(obstacles_give_reasons_warnings_and_errors) {
    const int8_t cells[] = {0, 0, 0, -1, 0, 0, 0, -1};
    const tether_map *map = keep_map(s, tether_map_from_occupancy(cells, 4, 2, NULL, NULL));
    tether_shape bow_tie = {TETHER_SHAPE_RING, .points = LINE({2, 0}, {5, 1}, {5, 0}, {2, 1})};
    tether_request r = request_for(TETHER_TASK_TMV, (tether_point){0.5, 0.5}, 10);
    r.goals = (const tether_point[]){{2.2, 0.5}, {3.9, 0.5}, {3.5, 1.5}, {4.8, 0.5}, {1, 1}};
    r.goal_count = 5;
    r.skip_unreachable = true;
    r.obstacles = &bow_tie;
    r.obstacle_count = 1;
    const tether_result *plan = must_solve(s, map, &r);
    const tether_reason reasons[] = {TETHER_REASON_IN_OBSTACLE, TETHER_REASON_IN_OBSTACLE,
                                     TETHER_REASON_UNKNOWN_SPACE, TETHER_REASON_OUTSIDE_MAP};
    ck_assert_uint_eq(plan->skipped_count, COUNT(reasons));
    for (size_t i = 0; i < COUNT(reasons); i++) {
        ck_assert_int_eq(plan->skipped[i]->reason, reasons[i]);
    }
    ck_assert(has_warning(plan, "repaired_polygon"));
    tether_error error;
    r.obstacles = &(tether_shape){TETHER_SHAPE_CIRCLE, .radius = 100};
    r.robot_radius = 0.1;
    ck_assert(!try_solve(s, map, &r, &error) && error.status == TETHER_ANCHOR_BLOCKED);
    r.obstacles = &(tether_shape){TETHER_SHAPE_CIRCLE, .radius = -1};
    ck_assert(!try_solve(s, map, &r, &error) && error.status == TETHER_INVALID_REQUEST);
    ck_assert_str_eq(error.field, "/obstacles/0");
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, patched_meshes_are_sound_and_keep_the_radius, 0, seeds(300));
    tcase_add_loop_test(tests, a_request_with_obstacles_equals_one_on_the_drawn_map, 0, seeds(200));
    tcase_add_loop_test(tests, borrowed_links_equal_those_found_afresh, 0, seeds(30));
    tcase_add_loop_test(tests, tangled_meshes_intersect_to_what_both_hold, 0, seeds(300));
    tcase_add_test(tests, a_stream_of_obstacles_leaves_the_cache_as_it_was);
    tcase_add_test(tests, obstacles_give_reasons_warnings_and_errors);
}
