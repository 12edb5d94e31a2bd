/* Finds a place on each border of free space, where it crosses a horizontal line. Counts winding
 * numbers along each line, as a polygon is filled from an active edge table. */
#pragma once

#include "base/table.h"
#include "geometry/segments.h"

/* Where a downward segment crosses a line, with free space to its east. */
typedef struct border_seed {
    int32_t segment, line;
} border_seed;

/* The lines lie infinitesimally above their heights, so that none meets a vertex or a crossing. */
typedef struct scan_lines {
    int32_t spacing;
    ARRAY(border_seed) seeds;
    table numbers; /* of the seeds, under each of the segments that coincide there */
} scan_lines;

/* Every solid that a line crosses gets a seed on its outer border, and so does every hole that
 * holds a square as wide as the spacing. */
scan_lines scan_lines_over(scope *s, const loop_groups *solids, int32_t spacing);

/* The seed at which a segment crosses a line, or NONE. */
int32_t scan_seed_at(const scan_lines *lines, border_seed at);

static inline int32_t scan_height(const scan_lines *lines, int32_t line) {
    return line * lines->spacing - LATTICE_LIMIT;
}

/* The lowest line at this height or above. */
static inline int32_t scan_line_from(const scan_lines *lines, int32_t height) {
    return (height + LATTICE_LIMIT + lines->spacing - 1) / lines->spacing;
}

static inline bool scan_lines_cross(const scan_lines *lines, segment e) {
    return scan_line_from(lines, e.from.y) != scan_line_from(lines, e.to.y);
}
