/* The corners that a taut line can go to next.
 *
 * A tangent is a convex corner with a way of passing it: 2 * corner + the side on which the
 * obstacle lies. Reversing a line turns tangent t into t ^ 1. Lines stop at every corner that they
 * graze, so each taut line is one sequence of tangents and no other. */
#ifndef GEOMETRY_SIGHT_H
#define GEOMETRY_SIGHT_H

#include "geometry/mesh.h"

typedef struct sight_cone {
    int32_t edge, first_seen;
    spot near, far;
} sight_cone;

/* Start with the scope and the mesh set. */
typedef struct sight {
    scope *scope;
    const mesh *mesh;
    index_list seen; /* the tangents that the last look found */
    int64_t steps;
    ARRAY(sight_cone) cones;
} sight;

void sight_from_place(sight *s, place from);
/* In order, the sharpest turn first. */
void sight_from_tangent(sight *s, int32_t tangent);

/* The tangent at a convex corner for a line with this direction, or NONE if it would not touch. */
int32_t tangent_for(const mesh *m, int32_t convex, spot direction);

static inline spot tangent_spot(const mesh *m, int32_t tangent) {
    return m->corners[tangent / 2].at;
}

/* Whether a line that comes from `from` is still taut if it goes on to `to`. */
static inline bool tangent_holds(int32_t tangent, spot from, spot at, spot to) {
    int64_t turn = orient(from, at, to);
    return tangent % 2 == LEFT ? turn >= 0 : turn <= 0;
}

#endif
