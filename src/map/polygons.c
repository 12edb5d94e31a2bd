#include "map/grid.h"
#include "map/map.h"
#include "map/shapes.h"

#include <stdio.h>

enum { MAX_VERTICES = 1 << 26, MAX_REPAIR_WARNINGS = 10 };

/* In lattice units; beyond it doubles no longer hold crossings to within one. */
static const double FARTHEST_VERTEX = 1e14;

typedef struct polygon_job {
    tether_line boundary;
    const tether_line *obstacles;
    size_t obstacle_count;
    const tether_map_options *options;
    tether_map *result;
} polygon_job;

typedef struct ring_reader {
    scope *scope;
    tether_map *map;
    shapes *shapes;
    ARRAY(vec) points;
    bool sticks_out; /* whether the latest ring leaves the lattice */
    size_t repairs;
} ring_reader;

static void check_vertex_count(scope *s, const polygon_job *job) {
    size_t limit = map_options_read(s, job->options).max_vertices, count = job->boundary.count;
    limit = limit && limit < MAX_VERTICES ? limit : MAX_VERTICES;
    for (size_t i = 0; i < job->obstacle_count; i++) {
        count += job->obstacles[i].count;
    }
    if (count > limit) {
        scope_fail(
            s, TETHER_TOO_LARGE, "",
            "The polygons have %zu vertices, but the limit max_vertices is %zu. Simplify them.",
            count, limit);
    }
}

static void fit_frame(scope *s, tether_map *map, tether_line boundary) {
    tether_point min = {INFINITY, INFINITY}, max = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < boundary.count; i++) {
        tether_point p = boundary.points[i];
        min = (tether_point){fmin(min.x, p.x), fmin(min.y, p.y)};
        max = (tether_point){fmax(max.x, p.x), fmax(max.y, p.y)};
    }
    double extent = fmax(max.x - min.x, max.y - min.y);
    if (!(extent >= 1e-12 && extent <= 1e15) || fabs(min.x) + fabs(min.y) > 1e9 * extent) {
        scope_fail(s, TETHER_INVALID_MAP, "/boundary",
                   "boundary needs at least 3 points that span 1e-12 to 1e15 units, within 1e9 "
                   "such spans of zero.");
    }
    double scale = frame_scale_for(extent, fabs(min.x) + fabs(min.y));
    map->frame = (frame){{0, 0},
                         {1, 0},
                         scale,
                         {rint((min.x + max.x) / 2 * scale), rint((min.y + max.y) / 2 * scale)}};
    map->info.min = min;
    map->info.max = max;
}

static void project_ring(ring_reader *r, tether_line ring, const char *field) {
    if (ring.count < 3) {
        scope_fail(r->scope, TETHER_INVALID_MAP, field,
                   "%s has %zu points. A ring needs at least 3.", field + 1, ring.count);
    }
    r->points.count = 0;
    r->sticks_out = false;
    for (size_t i = 0; i <= ring.count; i++) {
        vec p = frame_project(&r->map->frame, ring.points[i % ring.count]);
        if (!(fabs(p.x) <= FARTHEST_VERTEX && fabs(p.y) <= FARTHEST_VERTEX)) {
            scope_fail(r->scope, TETHER_INVALID_MAP, field,
                       "Point %zu of %s is not finite, or lies over 100,000 map widths away. Bring "
                       "it near the boundary.",
                       i, field + 1);
        }
        r->sticks_out |= greater(fabs(p.x), fabs(p.y)) > LATTICE_LIMIT - 8;
        PUSH(r->scope, r->points, (vec){rint(p.x), rint(p.y)});
    }
    for (int32_t i = 1; i < r->points.count; i++) {
        if (vec_distance(r->points.items[0], r->points.items[i]) > 0) {
            return;
        }
    }
    scope_fail(r->scope, TETHER_INVALID_MAP, field,
               "All points of %s coincide. Give it an area, or remove it.", field + 1);
}

static const GEOSGeometry *read_ring(ring_reader *r, tether_line ring, const char *field,
                                     bool solid) {
    project_ring(r, ring, field);
    const GEOSGeometry *shape = shape_of_ring(r->shapes, r->points.items, r->points.count);
    if (shape_is_valid(r->shapes, shape)) {
        return shape;
    }
    if (++r->repairs <= MAX_REPAIR_WARNINGS) {
        map_warn(r->map, "repaired_polygon",
                 scope_format(r->scope,
                              "%s touches or crosses itself, so all that it encloses is %s.",
                              field + 1, solid ? "solid, its lines included" : "inside the map"));
    }
    return shape_repair(r->shapes, shape, solid);
}

/* An obstacle of about a unit's width can be rounded to a line with free space on both sides.
 * Returns whether it added a thin box around any such line. */
static bool thicken_collapsed(scope *s, const delaunay *d, const bool *inside,
                              segment_list *loops) {
    int32_t before = loops->count;
    for (int32_t edge = 0; edge < d->edges.count; edge += 2) {
        if (d->edges.items[edge].fixed && inside[edge] && inside[edge ^ 1]) {
            vec from = vec_of(delaunay_origin(d, edge)), to = vec_of(delaunay_origin(d, edge ^ 1));
            vec along = vec_heading(from, to);
            point box_corners[4];
            for (int i = 0; i < 4; i++) {
                vec end = i == 1 || i == 2 ? vec_step(to, along, SPIKE_HALF_WIDTH)
                                           : vec_step(from, along, -SPIKE_HALF_WIDTH);
                box_corners[i] = point_nearest(
                    vec_step(end, vec_left(along), i < 2 ? SPIKE_HALF_WIDTH : -SPIKE_HALF_WIDTH));
            }
            for (int i = 0; i < 4; i++) {
                PUSH(s, *loops, (segment){box_corners[i], box_corners[(i + 1) % 4], 1});
            }
        }
    }
    return loops->count > before;
}

/* The boundary winds once, and each obstacle once the other way. */
static segment_list walls_of(scope *s, scope *scratch, segment_list *loops) {
    const delaunay *d = overlay_build_crossing(scratch, loops);
    const bool *inside = overlay_wound_region(scratch, d);
    if (thicken_collapsed(scratch, d, inside, loops)) {
        d = overlay_build_crossing(scratch, loops);
        inside = overlay_wound_region(scratch, d);
    }
    return overlay_border(s, d, inside);
}

static void build(scope *s, void *argument) {
    polygon_job *job = argument;
    check_vertex_count(s, job);
    scope *scratch = scope_open(s);
    ring_reader r = {.scope = scratch, .map = map_begin(s), .shapes = shapes_open(scratch)};
    fit_frame(s, r.map, job->boundary);
    const GEOSGeometry *inside = read_ring(&r, job->boundary, "/boundary", false);
    shape_walls(r.shapes, inside, false, r.map->memory, &r.map->boundary);
    if (r.map->boundary.count == 0) {
        scope_fail(s, TETHER_INVALID_MAP, "/boundary",
                   "boundary encloses no area. List the points around the map in order.");
    }
    segment_list loops = {0};
    shape_walls(r.shapes, inside, false, scratch, &loops);
    for (size_t i = 0; i < job->obstacle_count; i++) {
        char field[48];
        (void)snprintf(field, sizeof field, "/obstacles/%zu", i);
        shapes_clear(r.shapes);
        const GEOSGeometry *solid = read_ring(&r, job->obstacles[i], field, true);
        shape_walls(r.shapes, r.sticks_out ? shape_clip(r.shapes, solid) : solid, true, scratch,
                    &loops);
    }
    if (r.repairs > MAX_REPAIR_WARNINGS) {
        map_warn(r.map, "repaired_polygon",
                 scope_format(scratch, "%zu more rings were repaired in the same way.",
                              r.repairs - MAX_REPAIR_WARNINGS));
    }
    segment_list walls = walls_of(s, scratch, &loops);
    scope_close(scratch);
    job->result = map_finish(r.map, &walls);
}

tether_map *tether_map_from_polygons(tether_line boundary, const tether_line *obstacles,
                                     size_t obstacle_count, const tether_map_options *options,
                                     tether_error *error) {
    polygon_job job = {boundary, obstacles, obstacle_count, options, NULL};
    scope_run(build, &job, 0, error);
    return job.result;
}
