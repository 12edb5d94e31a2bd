/* What a ring stands for, as loops that can be added up. Free space is on a loop's left.
 * A ring comes from clip_to_lattice(). Each function returns whether it touches or crosses itself,
 * and allocates the loops in `s`. */
#pragma once

#include "geometry/overlay.h"

/* All that an obstacle encloses is solid, and so are its lines. */
bool ring_add_obstacle(scope *s, point_list ring, segment_list *loops);

/* What a boundary winds around is free, but for its lines. `outline` gets the border of all that
 * it encloses, islands included. */
bool ring_add_boundary(scope *s, point_list ring, segment_list *loops, segment_list *outline);
