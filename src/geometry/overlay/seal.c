#include "geometry/overlay/seal.h"

#include <stdlib.h>

typedef struct sliver {
    int32_t edge;   /* its side towards the wall */
    int32_t behind; /* the sliver across that side, or NONE at the wall */
} sliver;

typedef struct sealer {
    scope *scratch;
    const delaunay *d;
    bool *inside;
    ARRAY(sliver) slivers;
} sealer;

static void fill_triangle(sealer *s, int32_t edge) {
    s->inside[edge] = s->inside[delaunay_next(s->d, edge)] =
        s->inside[delaunay_previous(s->d, edge)] = false;
}

/* Such a vertex may be behind another one, even one that is a little farther from the wall. */
static void seal_wall(sealer *s, int32_t wall) {
    const delaunay *d = s->d;
    vec from = vec_of(delaunay_origin(d, wall)), to = vec_of(delaunay_origin(d, wall ^ 1));
    s->slivers.count = 0;
    PUSH(s->scratch, s->slivers, (sliver){wall, NONE});
    for (int32_t i = 0; i < s->slivers.count; i++) {
        int32_t edge = s->slivers.items[i].edge;
        point apex = delaunay_apex(d, edge);
        bool is_obtuse = point_dot(point_minus(delaunay_origin(d, edge), apex),
                                   point_minus(delaunay_origin(d, edge ^ 1), apex)) < 0;
        double gap = is_obtuse ? distance_to_segment(vec_of(apex), from, to) : INFINITY;
        for (int32_t k = i; gap < HAIRLINE && k != NONE && s->inside[s->slivers.items[k].edge];
             k = s->slivers.items[k].behind) {
            fill_triangle(s, s->slivers.items[k].edge);
        }
        const int32_t onward[2] = {delaunay_next(d, edge) ^ 1, delaunay_previous(d, edge) ^ 1};
        for (int side = 0; side < 2 && gap < SLIVER; side++) {
            if (s->inside[onward[side]]) {
                PUSH(s->scratch, s->slivers, (sliver){onward[side], i});
            }
        }
    }
}

/* Whether the apex is nearer than SLIVER to the edge's line, or perhaps a little farther. */
static inline bool is_flat(const delaunay *d, int32_t edge) {
    point from = delaunay_origin(d, edge), span = point_minus(delaunay_origin(d, edge ^ 1), from);
    return point_cross(span, point_minus(delaunay_apex(d, edge), from)) <
           SLIVER * ((int64_t)abs(span.x) + abs(span.y));
}

void seal_slivers(scope *s, const delaunay *d, bool *inside) {
    sealer all = {s, d, inside, {0}};
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        if ((inside[edge] > inside[edge ^ 1]) && d->edges.items[edge].fixed && is_flat(d, edge)) {
            seal_wall(&all, edge);
        }
    }
    scope_free(s, all.slivers.items);
}
