/* A ring that crosses itself all along its length, as a dense and noisy recording does. Both
 * functions do as their namesakes in ring.h, or nothing. They return whether it was such a ring.
 *
 * Draws the ring as a thin wall and traces that. The outline has one loop around it all and one for
 * each hole, which the ring's winding number keeps or fills. */
#pragma once

#include "geometry/segments.h"

bool tangle_add_obstacle(scope *s, point_list ring, segment_list *loops);
bool tangle_add_boundary(scope *s, point_list ring, segment_list *loops, segment_list *outline);
