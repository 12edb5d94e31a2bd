/* Obstacles as their user drew them, turned into loops of lattice segments. */
#pragma once

#include "map/map.h"
#include "map/shapes/circle.h"

typedef struct shape_loops {
    /* Closed, with free space on the left: they wind -1 times or less around what is solid, and 0
     * times elsewhere. They may cross. thin_wall_keeping_region() takes them with the map's. */
    segment_list loops;
    warning_list warnings;
    circle_excess circle_excess;
} shape_loops;

typedef struct shape_options {
    const char *name; /* of the list, for errors and warnings */
    tether_status refusal;
    circle_tolerance allowed;
} shape_options;

/* Allocates in `s`. A shape that is not valid fails with the refusal, at "/NAME/N". Unless
 * `reused_masks` is NULL, it gets the loops of reused grids, in place of the result. */
shape_loops shapes_to_loops(scope *s, const frame *f, const tether_shape *shapes, size_t count,
                            shape_options options, segment_list *reused_masks);

/* What the shapes count for against a limit on vertices. */
size_t shapes_vertex_count(const tether_shape *shapes, size_t count);
