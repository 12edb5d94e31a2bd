/* Snap rounding, after Greene and Hobby: puts the crossings of segments on the lattice without
 * making new ones. A hot square is what the literature calls a hot pixel. */
#pragma once

#include "geometry/segments.h"

/* Cuts segments into pieces that do not cross. Every end and every crossing makes the unit square
 * around it hot, and a segment is led through the centre of each hot square that it meets. So
 * nothing moves by as much as a unit, and no piece changes sides with another. */
segment_graph snap_round(scope *s, const segment_list *segments);
