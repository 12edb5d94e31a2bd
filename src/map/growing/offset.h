/* Grows obstacles by a disc: their Minkowski sum. No part of the trimmed offset curve is too near a
 * wall, so whatever it encloses, apart from the obstacles, is safe. */
#pragma once

#include "base/budget.h"
#include "geometry/mesh/mesh.h"

/* In lattice units. The margin is added to a radius: 16 by which trimmed pieces overlap, 1.42 for
 * their rounding, and the rest for the rounding of points on a path. A smaller distance than the
 * least would be mostly overlap. */
enum { OFFSET_MARGIN = 24, OFFSET_LEAST = 256 };

typedef struct offset_shape {
    double distance;   /* of straight walls from the real ones */
    double half_angle; /* half the most that an arc's polygon turns at one vertex */
    double cos_half_angle;
} offset_shape;

/* Keeps at least `radius` clear, and takes away nothing that is `tolerance` clearer than that. */
offset_shape offset_shape_for(double radius, double tolerance);

typedef struct grown_mesh {
    const mesh *mesh;
    const vec
        *offsets; /* to each convex corner, from the point of the obstacle that it goes around */
} grown_mesh;

grown_mesh offset_mesh(scope *s, budget *b, const mesh *m, offset_shape shape);

/* One of those offsets. `guess` is a corner of the real mesh to try first, or NONE. */
vec offset_vector(const mesh *real, const mesh *grown, offset_shape shape, int32_t convex,
                  int32_t guess);
