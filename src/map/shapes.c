/* Checks rings, lines and circles, and brings them onto a map's lattice. */
#include "map/shapes.h"

#include "map/clip.h"
#include "map/ring.h"
#include "map/thin_wall.h"

enum { MAX_REPAIR_WARNINGS = 10 };

/* In lattice units; beyond it doubles no longer hold crossings to within one. */
static const double FARTHEST_VERTEX = 1e14;

/* Rounding a corner and snap rounding each move a side by at most the root of 1/2 units. */
static const double CIRCLE_MARGIN = 1.5;

typedef struct shape_reader {
    scope *scratch;
    const frame *frame;
    tether_status refusal;
    size_t index;
} shape_reader;

static _Noreturn void refuse(const shape_reader *r, const char *complaint) {
    scope_fail(r->scratch, r->refusal, scope_format(r->scratch, "/obstacles/%zu", r->index),
               "obstacles/%zu %s", r->index, complaint);
}

static bool is_near(vec p, double radius) {
    return fabs(p.x) + radius <= FARTHEST_VERTEX && fabs(p.y) + radius <= FARTHEST_VERTEX;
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
        vec p = frame_project(r->frame, line.points[i]);
        if (!is_near(p, 0)) {
            refuse(r, scope_format(r->scratch,
                                   "has a point, number %zu, that is not finite or lies over "
                                   "100,000 map widths away. Bring it near the map.",
                                   i));
        }
        PUSH(r->scratch, points, (vec){rint(p.x), rint(p.y)});
        coincide &= vec_distance(points.items[0], LAST(points)) == 0;
    }
    if (coincide) {
        refuse(r, "has points that all coincide. Give it an extent, or remove it.");
    }
    return points;
}

/* The first corner points along the world's x axis, however the map's grid is turned. */
static vec_list project_circle(const shape_reader *r, const tether_shape *circle) {
    if (!(circle->radius > 0)) {
        refuse(r, scope_format(r->scratch, "has a radius of %g. Give it one above 0, or remove it.",
                               circle->radius));
    }
    vec centre = frame_project(r->frame, circle->center);
    double inner = greater(circle->radius * r->frame->scale + CIRCLE_MARGIN, THIN_WALL_HALF_WIDTH);
    if (!is_near(centre, inner)) {
        refuse(r, "has a center or a radius that is not finite, or reaches over 100,000 map "
                  "widths away. Bring it near the map.");
    }
    double outer = inner / cos(M_PI / CIRCLE_CORNERS);
    vec_list points = {0};
    for (int i = 0; i < CIRCLE_CORNERS; i++) {
        vec ray = {cos(2 * M_PI * i / CIRCLE_CORNERS), sin(2 * M_PI * i / CIRCLE_CORNERS)};
        vec turned = {vec_dot(r->frame->x_axis, ray), vec_cross(r->frame->x_axis, ray)};
        PUSH(r->scratch, points, vec_step(centre, turned, outer));
    }
    return points;
}

/* Returns whether it is a ring that had to be repaired. */
static bool add_shape(scope *s, const shape_reader *r, const tether_shape *shape,
                      segment_list *loops) {
    if (shape->kind == TETHER_SHAPE_CIRCLE) {
        ring_add_obstacle(s, clip_to_lattice(r->scratch, project_circle(r, shape), true), loops);
        return false;
    }
    if (shape->kind == TETHER_SHAPE_LINE) {
        point_list line = clip_to_lattice(r->scratch, project_points(r, shape->points), false);
        thin_wall_add(s, line.items, line.count, loops);
        return false;
    }
    if (shape->kind != TETHER_SHAPE_RING) {
        refuse(r, "is of no known kind. Make it a ring, a line or a circle.");
    }
    point_list ring = clip_to_lattice(r->scratch, project_points(r, shape->points), true);
    return ring_add_obstacle(s, ring, loops);
}

static void warn_of_repair(scope *s, shape_loops *all, const char *detail) {
    PUSH(s, all->warnings, (tether_warning){"repaired_polygon", detail});
}

shape_loops shapes_to_loops(scope *s, const frame *f, const tether_shape *shapes, size_t count,
                            tether_status refusal) {
    if (count > 0 && !shapes) {
        scope_fail(s, refusal, "/obstacles", "obstacles is NULL, but their count is %zu.", count);
    }
    shape_loops all = {0};
    size_t repairs = 0;
    for (size_t i = 0; i < count; i++) {
        shape_reader r = {scope_open(s), f, refusal, i};
        if (add_shape(s, &r, &shapes[i], &all.loops) && ++repairs <= MAX_REPAIR_WARNINGS) {
            warn_of_repair(s, &all,
                           scope_format(s,
                                        "obstacles/%zu touches or crosses itself, so all that it "
                                        "encloses is solid, its lines included.",
                                        i));
        }
        scope_close(r.scratch);
    }
    if (repairs > MAX_REPAIR_WARNINGS) {
        warn_of_repair(s, &all,
                       scope_format(s, "%zu more rings were repaired in the same way.",
                                    repairs - MAX_REPAIR_WARNINGS));
    }
    return all;
}

size_t shapes_vertex_count(const tether_shape *shapes, size_t count) {
    size_t vertices = 0;
    for (size_t i = 0; shapes && i < count; i++) {
        vertices += shapes[i].kind == TETHER_SHAPE_CIRCLE ? CIRCLE_CORNERS : shapes[i].points.count;
    }
    return vertices;
}
