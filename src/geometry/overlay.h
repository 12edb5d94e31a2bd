/* Lays segments over each other in one triangulation, and picks regions from it. */
#pragma once

#include "geometry/delaunay.h"
#include "geometry/segments.h"

/* Makes each segment a chain of fixed edges. Segments may touch and overlap, but not cross. */
delaunay *overlay_build(scope *s, const segment_list *segments);
delaunay *overlay_of_graph(scope *s, const segment_graph *g);
/* The same for segments that may cross, which moves them by less than a unit. */
delaunay *overlay_build_crossing(scope *s, const segment_list *segments);

/* Regions are one flag for each half-edge: whether its triangle is inside. */

/* Where the segments, which form closed loops, wind around at least so many times. */
bool *overlay_wound_at_least(scope *s, const delaunay *d, int32_t times);

static inline bool *overlay_wound_region(scope *s, const delaunay *d) {
    return overlay_wound_at_least(s, d, 1);
}

/* Numbers the faces that the fixed edges enclose, for each half-edge; NONE outside the frame. */
int32_t *overlay_faces(scope *s, const delaunay *d, int32_t *face_count);

/* The region's border, straight runs merged. */
segment_list overlay_border(scope *s, const delaunay *d, const bool *inside);
