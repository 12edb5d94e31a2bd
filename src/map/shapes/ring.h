/* What a ring stands for, as loops that can be added up. Free space is on a loop's left. A ring
 * comes from clip_to_lattice(). The loops are allocated in `s`. A function that returns a flag says
 * whether the ring touches or crosses itself.
 *
 * A simple ring only needs its direction. Any other is laid over itself, and filled by the non-zero
 * winding rule. Lines that the filling would lose become thin walls. */
#pragma once

#include "geometry/overlay/overlay.h"

/* For a ring that is known to be simple. */
void ring_add_edges(scope *s, point_list ring, bool reversed, segment_list *loops);

/* All that an obstacle encloses is solid, and so are its lines. */
bool ring_add_obstacle(scope *s, point_list ring, segment_list *loops);

/* What a boundary winds around is free, but for its lines. `outline` gets the border of all that
 * it encloses, islands included. */
bool ring_add_boundary(scope *s, point_list ring, segment_list *loops, segment_list *outline);
