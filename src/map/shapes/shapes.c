#include "map/shapes/shapes.h"

#include "geometry/overlay/crowd.h"
#include "map/shapes/clip.h"
#include "map/shapes/mask.h"
#include "map/shapes/ring.h"
#include "map/shapes/scan.h"
#include "map/thin_wall.h"

#include <string.h>

enum { MAX_REPAIR_WARNINGS = 10 };

/* In lattice units; beyond it doubles no longer hold crossings to within one. */
static const double FARTHEST_VERTEX = 1e14;

/* Of all the loops, beyond a share for each vertex given. A line has up to four for each. */
enum { SPARE_CORNERS = 4000000, CORNERS_EACH = 4 };

enum { MAX_MASK_CORNERS = 1 << 20 };

typedef struct shape_reader {
    scope *scratch;
    const frame *frame;
    circle_plotter *circles;
    shape_options options;
    size_t index;
    warning_list *warnings;
    /* The loops of shapes that may be in several pieces, which crowd_outline() does not take. */
    segment_list *scattered;
    segment_list *reused_masks;
} shape_reader;

static _Noreturn void refuse(const shape_reader *r, const char *complaint) {
    scope_fail(r->scratch, r->options.refusal,
               scope_format(r->scratch, "/%s/%zu", r->options.name, r->index), "%s/%zu %s",
               r->options.name, r->index, complaint);
}

static bool is_near(vec p, double radius) {
    return fabs(p.x) + radius <= FARTHEST_VERTEX && fabs(p.y) + radius <= FARTHEST_VERTEX;
}

static vec project_point(const shape_reader *r, tether_line line, size_t index) {
    vec p = frame_project(r->frame, line.points[index]);
    if (!is_near(p, 0)) {
        refuse(r, scope_format(r->scratch,
                               "has a point, number %zu, that is not finite or lies over "
                               "100,000 map widths away. Bring it near the map.",
                               index));
    }
    return p;
}

static vec_list project_points(const shape_reader *r, tether_line line) {
    size_t count = line.points ? line.count : 0;
    if (count < 2) {
        refuse(r,
               scope_format(r->scratch, "has %zu point%s. A wall needs 2, and a ring at least 3.",
                            count, count == 1 ? "" : "s"));
    }
    vec_list points = {0};
    bool coincide = true;
    for (size_t i = 0; i < count; i++) {
        vec p = project_point(r, line, i);
        PUSH(r->scratch, points, (vec){rint(p.x), rint(p.y)});
        coincide &= vec_distance(points.items[0], LAST(points)) == 0;
    }
    if (coincide) {
        refuse(r, "has points that all coincide. Give it an extent, or remove it.");
    }
    return points;
}

static void add_circle(scope *s, const shape_reader *r, const tether_shape *circle,
                       segment_list *loops) {
    if (!(circle->radius >= 0)) {
        refuse(r, scope_format(r->scratch, "has a radius of %g. Give it one of 0 or more.",
                               circle->radius));
    }
    vec centre = frame_project(r->frame, circle->center);
    double radius = circle->radius * r->frame->scale;
    if (!is_near(centre, radius)) {
        refuse(r, "has a center or a radius that is not finite, or reaches over 100,000 map "
                  "widths away. Bring it near the map.");
    }
    circle_add(s, r->circles, centre, radius, loops);
}

static void add_scan(scope *s, const shape_reader *r, const tether_shape *scan,
                     segment_list *loops) {
    double radius = scan->radius * r->frame->scale;
    if (!(radius >= 0 && radius <= LATTICE_LIMIT)) {
        refuse(r, scope_format(r->scratch,
                               "has a radius of %g. Give it one from 0 to half the map's width.",
                               scan->radius));
    }
    if (!scan->points.points && scan->points.count > 0) {
        refuse(r, "has a count, but its points are NULL.");
    }
    vec_list centres = {0};
    for (size_t i = 0; i < scan->points.count; i++) {
        PUSH(r->scratch, centres, project_point(r, scan->points, i));
    }
    segment_list outline = {0};
    bool is_one_piece = scan_add(r->scratch, centres, radius, r->options.allowed, &outline) == 1;
    segment_list *to = is_one_piece ? loops : r->scattered;
    APPEND(s, *to, outline);
}

/* A mask that is occupied all over is no mistake. */
static void pass_on_warnings(scope *s, const shape_reader *r, const tether_map_info *info) {
    for (size_t i = 0; i < info->warning_count; i++) {
        tether_warning w = info->warnings[i];
        if (strcmp(w.code, "no_free_space") != 0) {
            PUSH(s, *r->warnings,
                 (tether_warning){
                     w.code, scope_format(s, "%s/%zu: %s", r->options.name, r->index, w.detail)});
        }
    }
}

static void add_mask(scope *s, const shape_reader *r, const tether_shape *shape) {
    const tether_map *mask = mask_grid(shape);
    segment_list *apart = r->reused_masks;
    segment_list *loops = apart && mask_is_reused(shape) ? apart : r->scattered;
    if (r->options.refusal == TETHER_INVALID_MAP) {
        refuse(r, "is a grid, which a map cannot hold. Put it among the request's obstacles.");
    }
    if (!mask || !mask->occupied_bits) {
        refuse(r, "is a map, but no grid. Give an image, an OccupancyGrid or rows, or give its "
                  "polygons as shapes.");
    }
    if (!is_near(frame_project(r->frame, mask->info.min), 0) ||
        !is_near(frame_project(r->frame, mask->info.max), 0)) {
        refuse(r, "is a grid that reaches over 100,000 map widths away. Check its origin and its "
                  "resolution.");
    }
    if (!mask_add(s, r->frame, mask, MAX_MASK_CORNERS, loops) || loops->count > MAX_MASK_CORNERS) {
        scope_fail(s, TETHER_TOO_LARGE, scope_format(s, "/%s/%zu", r->options.name, r->index),
                   "The grids in %s have outlines of more than the planner's limit of %d corners. "
                   "Clean up speckles, or use larger cells.",
                   r->options.name, MAX_MASK_CORNERS);
    }
    pass_on_warnings(s, r, &mask->info);
}

static bool add_ring(scope *s, const shape_reader *r, tether_line line, segment_list *loops) {
    return ring_add_obstacle(s, clip_to_lattice(r->scratch, project_points(r, line), true), loops);
}

/* A hole is taken out of its own polygon alone, so other shapes may fill it. */
static bool add_polygon(scope *s, const shape_reader *r, tether_line all, segment_list *loops) {
    enum { HOLE_WEIGHT = 1 << 10 };
    segment_list rings = {0};
    bool is_repaired = false;
    for (size_t first = 0, end = 0; first <= all.count; first = ++end) {
        while (end < all.count && all.points && !isnan(all.points[end].x)) {
            end++;
        }
        int32_t known = rings.count;
        is_repaired |=
            add_ring(r->scratch, r,
                     (tether_line){all.points ? all.points + first : NULL, end - first}, &rings);
        for (int32_t i = known; i < rings.count; i++) {
            segment *e = &rings.items[i];
            *e = first == 0 ? (segment){e->to, e->from, e->weight}
                            : (segment){e->from, e->to, HOLE_WEIGHT * e->weight};
        }
    }
    const delaunay *d = overlay_build_crossing(r->scratch, &rings);
    segment_list border = overlay_border(r->scratch, d, overlay_wound_region(r->scratch, d));
    for (int32_t i = 0; i < border.count; i++) {
        PUSH(s, *loops, (segment){border.items[i].to, border.items[i].from, 1});
    }
    return is_repaired;
}

/* Returns whether it is a ring that had to be repaired. */
static bool add_shape(scope *s, const shape_reader *r, const tether_shape *shape,
                      segment_list *loops) {
    if (shape->kind == TETHER_SHAPE_CIRCLE) {
        add_circle(s, r, shape, loops);
        return false;
    }
    if (shape->kind == TETHER_SHAPE_LINE) {
        point_list line = clip_to_lattice(r->scratch, project_points(r, shape->points), false);
        thin_wall_add(s, line.items, line.count, loops);
        return false;
    }
    if (shape->kind == TETHER_SHAPE_POLYGON) {
        return add_polygon(s, r, shape->points, loops);
    }
    if (shape->kind == TETHER_SHAPE_POINTS) {
        add_scan(s, r, shape, loops);
        return false;
    }
    if (shape->kind == TETHER_SHAPE_GRID) {
        add_mask(s, r, shape);
        return false;
    }
    if (shape->kind != TETHER_SHAPE_RING) {
        refuse(r, "is of no known kind. Give it one from tether_shape_kind.");
    }
    return add_ring(s, r, shape->points, loops);
}

static void warn_of_repair(scope *s, shape_loops *all, const char *detail) {
    PUSH(s, all->warnings, (tether_warning){"repaired_polygon", detail});
}

static size_t count_circles(const tether_shape *shapes, size_t count) {
    size_t circles = 0;
    for (size_t i = 0; i < count; i++) {
        circles += shapes[i].kind == TETHER_SHAPE_CIRCLE;
    }
    return circles;
}

static void check_size(const shape_reader *r, int32_t count, size_t limit) {
    if ((size_t)count > limit) {
        scope_fail(r->scratch, TETHER_TOO_LARGE, scope_format(r->scratch, "/%s", r->options.name),
                   "The shapes need more than the limit of %zu corners. Give fewer large "
                   "circles, or raise tolerance.",
                   limit);
    }
}

/* Takes over the solids' memory. */
static segment_list outline_if_crowded(scope *s, loop_groups solids) {
    loop_groups outline = crowd_outline(s, &solids);
    scope_free(s, solids.ends.items);
    scope_free(s, outline.ends.items);
    if (outline.segments.count == 0) {
        return solids.segments;
    }
    scope_free(s, solids.segments.items);
    return outline.segments;
}

shape_loops shapes_to_loops(scope *s, const frame *f, const tether_shape *shapes, size_t count,
                            shape_options options, segment_list *reused_masks) {
    if (count > 0 && !shapes) {
        scope_fail(s, options.refusal, scope_format(s, "/%s", options.name),
                   "%s is NULL, but its count is %zu.", options.name, count);
    }
    shape_loops all = {0};
    loop_groups solids = {0};
    segment_list scattered = {0};
    circle_plotter circles = circle_plotter_for(f, count_circles(shapes, count), options.allowed);
    size_t repairs = 0, limit = SPARE_CORNERS + CORNERS_EACH * shapes_vertex_count(shapes, count);
    for (size_t i = 0; i < count; i++) {
        shape_reader r = {scope_open(s), f,          &circles,    options, i,
                          &all.warnings, &scattered, reused_masks};
        if (add_shape(s, &r, &shapes[i], &solids.segments) && ++repairs <= MAX_REPAIR_WARNINGS) {
            warn_of_repair(s, &all,
                           scope_format(s,
                                        "%s/%zu touches or crosses itself, so all that it "
                                        "encloses is solid, its lines included.",
                                        options.name, i));
        }
        check_size(&r, solids.segments.count + scattered.count, limit);
        PUSH(s, solids.ends, solids.segments.count);
        scope_close(r.scratch);
    }
    if (repairs > MAX_REPAIR_WARNINGS) {
        warn_of_repair(s, &all,
                       scope_format(s, "%zu more rings were repaired in the same way.",
                                    repairs - MAX_REPAIR_WARNINGS));
    }
    all.loops = outline_if_crowded(s, solids);
    APPEND(s, all.loops, scattered);
    scope_free(s, scattered.items);
    all.circle_excess = circles.excess;
    return all;
}

size_t shapes_vertex_count(const tether_shape *shapes, size_t count) {
    size_t vertices = 0;
    for (size_t i = 0; shapes && i < count; i++) {
        vertices += shapes[i].kind == TETHER_SHAPE_CIRCLE ? CIRCLE_CORNERS : shapes[i].points.count;
    }
    return vertices;
}
