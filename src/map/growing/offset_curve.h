/* The line that keeps a distance from a mesh's walls, in pieces.
 *
 * Trims the raw offset curve: each wall is shifted, each convex corner is wrapped in tangents of
 * its circle, and what comes too near any wall is cut away. */
#pragma once

#include "base/budget.h"
#include "base/table.h"
#include "geometry/mesh/mesh.h"

/* Cut ends reach this far into the solid, so that they still cross after rounding. Each of two
 * pieces moves by up to 1.42, half when its ends are rounded and half in snap rounding; any value
 * above 2.83 would do. */
enum { OVERLAP = 16 };

typedef struct offset_curve {
    segment_list pieces; /* none is nearer to a wall than the distance less OVERLAP */
    point_list rings;    /* a corner of each ring of walls */
    table tips;          /* by the point of each vertex of an arc, the corner that it goes around */
} offset_curve;

/* An arc becomes a polygon around it that turns by at most twice `half_angle` at a vertex. */
offset_curve offset_curve_of(scope *s, budget *b, const mesh *m, double distance,
                             double half_angle);
