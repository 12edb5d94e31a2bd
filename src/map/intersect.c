#include "map/intersect.h"

#include "geometry/mesh/locate.h"
#include "geometry/overlay/seal.h"
#include "map/thin_wall.h"

#include <stdlib.h>

/* A new wall changes nothing farther away than the slivers sealed along it, after it has moved by
 * under a unit in snap rounding or been widened to a thin wall. */
enum { INFLUENCE = SLIVER + 2 * THIN_WALL_HALF_WIDTH };

typedef struct cavity {
    scope *scratch;
    const mesh *base, *region;
    index_list triangles;
    bool *holds;     /* for each triangle of the base */
    mesh_parts kept; /* the rest of the base, as far as it is inside the region */
    segment wall;    /* of the region, while its triangles are collected */
} cavity;

static void take_triangle(cavity *c, int32_t triangle) {
    if (!c->holds[triangle]) {
        c->holds[triangle] = true;
        PUSH(c->scratch, c->triangles, triangle);
    }
}

/* Whether all the points are farther than INFLUENCE to the right of the line from a to b. */
static inline bool far_right_of(point a, point b, point p, point q, point r) {
    int64_t least = -INFLUENCE * ((int64_t)abs(b.x - a.x) + abs(b.y - a.y));
    return orient(a, b, p) < least && orient(a, b, q) < least && orient(a, b, r) < least;
}

/* A segment and a triangle that are apart have one of their sides' lines between them. */
static void take_if_touched(void *context, int32_t triangle) {
    cavity *c = context;
    const mesh_edge *e = &c->base->edges[3 * triangle];
    point a = e[0].apex, b = e[1].apex, d = e[2].apex, from = c->wall.from, to = c->wall.to;
    if (!c->holds[triangle] && !far_right_of(a, b, from, to, to) &&
        !far_right_of(b, d, from, to, to) && !far_right_of(d, a, from, to, to) &&
        !far_right_of(from, to, a, b, d) && !far_right_of(to, from, a, b, d)) {
        take_triangle(c, triangle);
    }
}

static segment wall_of(const mesh *m, int32_t wall) {
    return (segment){m->corners[wall].at, mesh_wall_end(m, wall), 1};
}

static void collect_cavity(cavity *c) {
    for (int32_t i = 0; i < c->region->corner_count; i++) {
        c->wall = wall_of(c->region, i);
        probe near = {vec_of(c->wall.from), vec_of(c->wall.to), INFLUENCE};
        box_tree_visit(&c->base->triangles, &near, take_if_touched, c);
    }
}

/* Each connected part of the rest lies wholly inside or outside the region, so one point tells. */
static mesh_parts parts_inside(scope *s, const cavity *c) {
    mesh_parts parts = mesh_parts_without(s, c->base, c->holds);
    int32_t *numbers = NEW(s, int32_t, parts.count), met = 0;
    parts.count = 0;
    for (int32_t t = 0; t < c->base->triangle_count; t++) {
        int32_t part = parts.of_triangle[t];
        if (part == met) {
            place found = mesh_locate(c->region, c->base->edges[3 * t].apex, NONE);
            numbers[met++] = found.triangle == NONE ? NONE : parts.count++;
        }
        parts.of_triangle[t] = part == NONE ? NONE : numbers[part];
    }
    return parts;
}

/* Also lists the edges at which the cavity meets a triangle that stays. */
static segment_list cavity_border(scope *s, const cavity *c, seam_list *seams) {
    segment_list border = {0};
    for (int32_t i = 0; i < 3 * c->triangles.count; i++) {
        int32_t edge = 3 * c->triangles.items[i / 3] + i % 3, twin = mesh_twin(c->base, edge);
        if (twin == NONE || !c->holds[twin / 3]) {
            PUSH(s, border,
                 (segment){mesh_origin(c->base, edge), mesh_destination(c->base, edge), 1});
        }
        if (twin != NONE && c->kept.of_triangle[twin / 3] != NONE) {
            PUSH(s, *seams, (seam){twin, NONE});
        }
    }
    return border;
}

/* Rounding may bend a seam or seal its triangle. Then the cavity takes the triangle beyond that
 * seam, and the result is NULL. */
static const mesh *fill_cavity(scope *s, cavity *c, seam_list *seams) {
    segment_list loops = cavity_border(s, c, seams);
    for (int32_t i = 0; i < c->region->corner_count; i++) {
        PUSH(s, loops, wall_of(c->region, i));
    }
    overlay_region both = thin_wall_keeping_region(s, &loops, 2); /* each winds once */
    delaunay *d = both.overlay;
    for (int32_t i = 0; i < seams->count; i++) {
        seam *e = &seams->items[i];
        e->inner = delaunay_edge_between(d, mesh_destination(c->base, e->outer),
                                         mesh_origin(c->base, e->outer));
        if (e->inner != NONE) { /* it is no wall, so no gap beside it needs sealing */
            d->edges.items[e->inner].fixed = false;
        }
    }
    int32_t *edges = NEW(s, int32_t, d->edges.count), size = c->triangles.count;
    const mesh *piece = mesh_of_region(s, d, both.inside, edges);
    for (int32_t i = 0; i < seams->count; i++) {
        seam *e = &seams->items[i];
        e->inner = e->inner == NONE ? NONE : edges[e->inner];
        if (e->inner == NONE || mesh_twin(piece, e->inner) != NONE) {
            take_triangle(c, e->outer / 3);
        }
    }
    return c->triangles.count == size ? piece : NULL;
}

spliced_mesh mesh_intersect(scope *s, const mesh *base, const mesh *region) {
    cavity c = {.scratch = scope_open(s), .base = base, .region = region};
    c.holds = NEW_ZEROED(c.scratch, bool, base->triangle_count);
    collect_cavity(&c);
    for (;;) {
        scope *round = scope_open(c.scratch);
        c.kept = parts_inside(round, &c);
        seam_list seams = {0};
        const mesh *piece = fill_cavity(round, &c, &seams);
        if (piece) {
            spliced_mesh result = mesh_splice(s, base, c.kept, piece, seams);
            scope_close(c.scratch);
            return result;
        }
        scope_close(round);
    }
}
