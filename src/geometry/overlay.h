/* Lays segments over each other in one triangulation, and picks regions from it. */
#ifndef GEOMETRY_OVERLAY_H
#define GEOMETRY_OVERLAY_H

#include "geometry/delaunay.h"

/* The inside is on its left. With weight 0 it separates, but says nothing about its sides. */
typedef struct segment {
    spot from, to;
    int32_t weight;
} segment;

typedef ARRAY(segment) segment_list;

/* Makes each segment a chain of fixed edges. Crossings are rounded to the lattice. */
delaunay *overlay_build(scope *s, const segment_list *segments);

/* Regions are one flag for each half-edge: whether its triangle is inside. */

/* Where the segments, which form closed loops, wind around at least once. */
bool *overlay_wound_region(scope *s, const delaunay *d);

/* Takes out all that can be reached from `edge` without crossing a fixed one. */
void overlay_exclude(delaunay *d, bool *inside, int32_t edge);

/* The region's border, straight runs merged. */
segment_list overlay_border(scope *s, const delaunay *d, const bool *inside);

#endif
