/* Walls without thickness. The mesh needs a solid side, so each gets a width of a few units.
 * Strokes a line with square caps and mitre or bevel joins, as a drawing program does. */
#pragma once

#include "geometry/overlay/overlay.h"

/* Rounding a corner and snap rounding each move a side by under a unit, so the drawn line stays at
 * least two units inside. No corner is farther from the line than this times the root of 2. */
enum { THIN_WALL_HALF_WIDTH = 4 };

/* Appends clockwise loops that cover an open line, in which no point equals the one before. */
void thin_wall_add(scope *s, const point *line, int32_t count, segment_list *loops);

/* The same for each fixed edge that has `open` on both sides. Returns whether there was one. */
bool thin_wall_add_bare_edges(scope *s, const delaunay *d, const bool *open, segment_list *loops);

typedef struct overlay_region {
    delaunay *overlay;
    bool *inside;
} overlay_region;

/* What the loops wind around at least so many times. Where rounding flattens a solid to a line, a
 * thin wall takes its place. The loops must be from `s`, and may grow. */
overlay_region thin_wall_keeping_region(scope *s, segment_list *loops, int32_t times);
