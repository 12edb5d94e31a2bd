/* How much room there is among the walls of a mesh. */
#pragma once

#include "geometry/mesh/mesh.h"

/* Where a segment and the walls are nearest to each other. */
typedef struct approach {
    vec on_segment, on_wall;
    double distance;
} approach;

/* For a segment that crosses no wall. The distance is `reach` if no wall is nearer than that. */
approach closest_approach(const mesh *m, vec from, vec to, double reach);

/* Each is at most `reach`. */
double line_clearance(const mesh *m, const point *points, int32_t count, double reach);

static inline double clearance_at(const mesh *m, point p, double reach) {
    return closest_approach(m, vec_of(p), vec_of(p), reach).distance;
}

/* How far it is from a point of a wall to the medial axis in this direction, up to `most`: the
 * radius of the largest empty disc that touches there. Any result up to `least` means no more than
 * that. */
double medial_distance(const mesh *m, vec on_wall, vec direction, double least, double most);
