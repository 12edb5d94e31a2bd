/* The arrangement of a set of segments, held as a constrained Delaunay triangulation. Unions and
 * differences of polygons are the triangles with a positive winding number. */
#pragma once

#include "geometry/box_tree.h"
#include "geometry/overlay/delaunay.h"
#include "geometry/segments.h"

/* Appends its sides, counter-clockwise. */
void overlay_add_box(scope *s, box b, int32_t weight, segment_list *segments);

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

/* Whether a fixed edge has the region on both sides. */
bool overlay_has_fixed_edge_inside(const delaunay *d, const bool *inside);

/* The region's border, straight runs merged. */
segment_list overlay_border(scope *s, const delaunay *d, const bool *inside);
