/* Obstacles as their user drew them, turned into loops of lattice segments. */
#pragma once

#include "map/map.h"

/* The fewest with which a polygon around a circle stays within 1% of it: 1 / cos(pi / 23) is
 * 1.0094, and 1 / cos(pi / 22) is 1.0103. */
enum { CIRCLE_CORNERS = 23 };

typedef struct shape_loops {
    /* Closed, with free space on the left: they wind -1 times or less around what is solid, and 0
     * times elsewhere. They may cross. thin_wall_keeping_region() takes them with the map's. */
    segment_list loops;
    warning_list warnings;
} shape_loops;

/* Allocates in `s`. A shape that is not valid fails with `refusal` at "/obstacles/N". */
shape_loops shapes_to_loops(scope *s, const frame *f, const tether_shape *shapes, size_t count,
                            tether_status refusal);

/* What the shapes count for against a limit on vertices. */
size_t shapes_vertex_count(const tether_shape *shapes, size_t count);
