/* The corners that a taut line can go to next.
 *
 * A tangent is a convex corner with a way of passing it: 2 * corner + the side on which the
 * obstacle lies. Reversing a line turns tangent t into t ^ 1. Lines stop at every corner that they
 * graze, so each taut line is one sequence of tangents and no other.
 *
 * Visibility by triangular expansion (Bungiu, Hemmer, Hershberger, Huang and Kroeller): a cone
 * of sight goes from triangle to triangle, splits at each vertex inside it, and ends at walls. */
#pragma once

#include "geometry/mesh/mesh.h"

typedef struct visibility_cone {
    int32_t edge, first_seen;
    point near, far;
} visibility_cone;

/* Start with the scope and the mesh set. */
typedef struct visibility {
    scope *scope;
    const mesh *mesh;
    bool every_corner; /* also see the convex corners that a line would not touch, as 2 * corner */
    index_list seen;   /* the tangents that the last look found */
    int64_t work;      /* the triangles that it crossed, a measure of its time */
    ARRAY(visibility_cone) cones;
} visibility;

void visible_from_place(visibility *s, place from);
/* In order, the sharpest turn first. */
void visible_from_tangent(visibility *s, int32_t tangent);

/* The tangent at a convex corner for a line with this direction, or NONE if it would not touch. */
int32_t tangent_for(const mesh *m, int32_t convex, point direction);

static inline point tangent_point(const mesh *m, int32_t tangent) {
    return m->corners[tangent / 2].at;
}

/* Whether a line that comes from `from` is still taut if it goes on to `to`. */
static inline bool tangent_holds(int32_t tangent, point from, point at, point to) {
    int64_t turn = orient(from, at, to);
    return tangent % 2 == LEFT ? turn >= 0 : turn <= 0;
}
