#include "map/shapes/polygons.h"

#include "map/grids/grid.h"
#include "map/shapes/areas.h"
#include "map/shapes/clip.h"
#include "map/shapes/ring.h"
#include "map/shapes/shapes.h"
#include "map/thin_wall.h"

enum { MAX_VERTICES = 1 << 26 };

/* Where the corners are known only to within a gap, the lattice need be no finer than for a map of
 * this many gaps. Its points then survive being printed in degrees. */
enum { GAPS_ACROSS = 1000 };

/* What a map with circles was made from. */
typedef struct drawing {
    tether_line boundary;
    const tether_shape *obstacles;
    size_t obstacle_count;
    circle_excess excess;
    area_list areas; /* if there are any, they stand for the boundary */
} drawing;

typedef struct polygon_job {
    tether_line boundary;
    const tether_line *rings; /* if given, these stand for the obstacles */
    const tether_shape *obstacles;
    size_t obstacle_count;
    const tether_map_options *options;
    tether_map *result;
    const area_list *areas;
} polygon_job;

static const tether_shape *shapes_of_rings(scope *s, const tether_line *rings, size_t count) {
    tether_shape *shapes = NEW(s, tether_shape, count);
    for (size_t i = 0; i < count; i++) {
        shapes[i] = (tether_shape){.kind = TETHER_SHAPE_RING, .points = rings[i]};
    }
    return shapes;
}

static void check_vertex_count(scope *s, const polygon_job *job) {
    size_t limit = map_options_read(s, job->options).max_vertices;
    size_t count = job->boundary.count + shapes_vertex_count(job->obstacles, job->obstacle_count);
    count += job->areas ? shapes_vertex_count(job->areas->shapes, job->areas->count) : 0;
    limit = limit && limit < MAX_VERTICES ? limit : MAX_VERTICES;
    if (count > limit) {
        scope_fail(
            s, TETHER_TOO_LARGE, "",
            "The polygons have %zu vertices, but the limit max_vertices is %zu. Simplify them.",
            count, limit);
    }
}

static void measure_boundary(scope *s, tether_line boundary, tether_map_info *info) {
    if (boundary.count < 3 || !boundary.points) {
        scope_fail(s, TETHER_INVALID_MAP, "/boundary",
                   "boundary has %zu points. A ring needs at least 3.",
                   boundary.points ? boundary.count : 0);
    }
    info->min = info->max = boundary.points[0];
    for (size_t i = 0; i < boundary.count; i++) {
        tether_point p = boundary.points[i];
        if (!isfinite(p.x) || !isfinite(p.y)) {
            scope_fail(s, TETHER_INVALID_MAP, "/boundary",
                       "Point %zu of boundary is not finite. Correct or remove it.", i);
        }
        info->min = (tether_point){lesser(info->min.x, p.x), lesser(info->min.y, p.y)};
        info->max = (tether_point){greater(info->max.x, p.x), greater(info->max.y, p.y)};
    }
}

static void measure_areas(scope *s, area_list areas, tether_map_info *info) {
    info->min = (tether_point){INFINITY, INFINITY};
    info->max = (tether_point){-INFINITY, -INFINITY};
    for (size_t i = 0; i < areas.count; i++) {
        tether_line line = areas.shapes[i].points;
        bool has_holes = areas.shapes[i].kind == TETHER_SHAPE_POLYGON;
        bool is_valid = (has_holes || areas.shapes[i].kind == TETHER_SHAPE_RING) && line.points;
        size_t in_ring = 0;
        for (size_t k = 0; is_valid && k < line.count; k++) {
            tether_point p = line.points[k];
            bool ends_ring = has_holes && isnan(p.x);
            is_valid = ends_ring ? in_ring >= 3 : isfinite(p.x) && isfinite(p.y);
            in_ring = ends_ring ? 0 : in_ring + 1;
            info->min = (tether_point){fmin(info->min.x, p.x), fmin(info->min.y, p.y)};
            info->max = (tether_point){fmax(info->max.x, p.x), fmax(info->max.y, p.y)};
        }
        if (!is_valid || in_ring < 3) {
            scope_fail(
                s, TETHER_INVALID_MAP, scope_format(s, "/areas/%zu", i),
                "areas/%zu must be a ring or a polygon, with 3 or more finite points in each ring.",
                i);
        }
    }
}

static frame frame_around(scope *s, tether_point min, tether_point max, const area_list *areas) {
    double extent = greater(max.x - min.x, max.y - min.y);
    if (!(extent >= 1e-12 && extent <= 1e15) || fabs(min.x) + fabs(min.y) > 1e9 * extent) {
        scope_fail(s, TETHER_INVALID_MAP, areas ? "" : "/boundary",
                   "%s needs at least 3 points that span 1e-12 to 1e15 units, within 1e9 "
                   "such spans of zero.",
                   areas ? "The floor" : "boundary");
    }
    extent = areas ? greater(extent, GAPS_ACROSS * areas->gap) : extent;
    double scale = frame_scale_for(extent, fabs(min.x) + fabs(min.y));
    vec centre = {rint((min.x + max.x) / 2 * scale), rint((min.y + max.y) / 2 * scale)};
    return (frame){.x_axis = {1, 0}, .scale = scale, .centre = centre};
}

static segment_list read_boundary(scope *s, tether_map *map, tether_line boundary) {
    measure_boundary(s, boundary, &map->info);
    map->frame = frame_around(s, map->info.min, map->info.max, NULL);
    vec_list points = {0};
    for (size_t i = 0; i < boundary.count; i++) {
        PUSH(s, points, frame_project(&map->frame, boundary.points[i]));
    }
    segment_list loops = {0}, outline = {0};
    if (ring_add_boundary(s, clip_to_lattice(s, points, true), &loops, &outline)) {
        map_warn(map, "repaired_polygon",
                 "boundary touches or crosses itself. What it winds around zero times is solid, "
                 "and all its lines are walls.");
    }
    if (outline.count == 0) {
        scope_fail(s, TETHER_INVALID_MAP, "/boundary",
                   "boundary encloses no area. List the points around the map in order.");
    }
    APPEND(map->memory, map->boundary, outline);
    return loops;
}

static segment_list read_areas(scope *s, tether_map *map, area_list areas) {
    measure_areas(s, areas, &map->info);
    map->frame = frame_around(s, map->info.min, map->info.max, &areas);
    return areas_unite(s, map, areas);
}

static int32_t count_border_edges(overlay_region r) {
    int32_t count = 0;
    for (int32_t edge = 0; edge < r.overlay->edges.count; edge += 2) {
        count += r.inside[edge] != r.inside[edge + 1];
    }
    return count;
}

/* Sets the drawing's excess. Returns the walls, for map_finish(). */
static segment_list draw(scope *s, tether_map *map, drawing *given, circle_tolerance allowed) {
    scope *scratch = scope_open(s);
    segment_list loops = given->areas.count ? read_areas(scratch, map, given->areas)
                                            : read_boundary(scratch, map, given->boundary);
    shape_loops solids =
        shapes_to_loops(scratch, &map->frame, given->obstacles, given->obstacle_count,
                        (shape_options){"obstacles", TETHER_INVALID_MAP, allowed}, NULL);
    given->excess = solids.circle_excess;
    APPEND(scratch, loops, solids.loops);
    scope_free(scratch, solids.loops.items);
    for (int32_t i = 0; i < solids.warnings.count; i++) {
        map_warn(map, solids.warnings.items[i].code, solids.warnings.items[i].detail);
    }
    overlay_region free_space = thin_wall_keeping_region(scratch, &loops, 1);
    segment_list walls = overlay_border(s, free_space.overlay, free_space.inside);
    /* The overlay serves as it is, unless its border has vertices within straight runs. */
    if (walls.count == count_border_edges(free_space)) {
        map->mesh = mesh_of_region(map->memory, free_space.overlay, free_space.inside, NULL);
    }
    scope_close(scratch);
    return walls;
}

static tether_line copy_line(scope *s, tether_line line) {
    return (tether_line){scope_copy(s, line.points, line.count, sizeof *line.points), line.count};
}

static const tether_shape *copy_shapes(scope *s, const tether_shape *given, size_t count) {
    tether_shape *shapes = NEW(s, tether_shape, count);
    for (size_t i = 0; i < count; i++) {
        shapes[i] = given[i];
        shapes[i].points =
            given[i].kind == TETHER_SHAPE_CIRCLE ? (tether_line){0} : copy_line(s, given[i].points);
    }
    return shapes;
}

static const drawing *copy_drawing(scope *s, drawing given) {
    given.boundary = given.areas.count ? given.boundary : copy_line(s, given.boundary);
    given.obstacles = copy_shapes(s, given.obstacles, given.obstacle_count);
    given.areas.shapes = copy_shapes(s, given.areas.shapes, given.areas.count);
    return scope_copy(s, &given, 1, sizeof given);
}

static void build(scope *s, void *argument) {
    polygon_job *job = argument;
    if (job->rings) {
        job->obstacles = shapes_of_rings(s, job->rings, job->obstacle_count);
    }
    if (job->areas && !(job->areas->shapes && job->areas->count && job->areas->gap >= 0 &&
                        job->areas->gap <= 1e12)) {
        scope_fail(s, TETHER_INVALID_MAP, "/areas",
                   "Give at least one area, and a gap from 0 to 1e12.");
    }
    check_vertex_count(s, job);
    tether_map *map = map_begin(s);
    drawing given = {job->boundary,
                     job->obstacles,
                     job->obstacle_count,
                     {0, 0},
                     job->areas ? *job->areas : (area_list){0}};
    segment_list walls = draw(s, map, &given, (circle_tolerance){0});
    if (given.excess.distance > 0) {
        map->drawing = copy_drawing(map->memory, given);
    }
    job->result = map_finish(map, &walls);
}

bool polygons_need_finer_circles(const tether_map *map, circle_tolerance allowed) {
    return map->drawing && !circle_excess_is_within(map->drawing->excess, allowed);
}

tether_map *polygons_with_finer_circles(scope *s, const tether_map *map, circle_tolerance allowed) {
    tether_map *finer = map_begin(s);
    drawing given = *map->drawing;
    segment_list walls = draw(s, finer, &given, allowed);
    map_finish(finer, &walls);
    scope_free(s, walls.items);
    return finer;
}

tether_map *tether_map_from_polygons(tether_line boundary, const tether_line *obstacles,
                                     size_t obstacle_count, const tether_map_options *options,
                                     tether_error *error) {
    polygon_job job = {boundary, obstacles, NULL, obstacle_count, options, NULL, NULL};
    scope_run(build, &job, 0, error);
    return job.result;
}

tether_map *tether_map_from_shapes(tether_line boundary, const tether_shape *obstacles,
                                   size_t obstacle_count, const tether_map_options *options,
                                   tether_error *error) {
    polygon_job job = {boundary, NULL, obstacles, obstacle_count, options, NULL, NULL};
    scope_run(build, &job, 0, error);
    return job.result;
}

tether_map *tether_map_from_areas(const tether_shape *areas, size_t area_count, double gap,
                                  const tether_shape *obstacles, size_t obstacle_count,
                                  const tether_map_options *options, tether_error *error) {
    polygon_job job = {.areas = &(area_list){areas, area_count, gap},
                       .obstacles = obstacles,
                       .obstacle_count = obstacle_count,
                       .options = options};
    scope_run(build, &job, 0, error);
    return job.result;
}
