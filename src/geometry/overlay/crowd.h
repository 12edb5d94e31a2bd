/* The outline of solids that overlap many times, without the cost of their hidden crossings.
 *
 * Walks along each border of free space, and turns left wherever another segment leads that way, as
 * Weiler and Atherton unite polygons. Only the segments on the way are tested against others. All
 * decisions are exact. */
#pragma once

#include "geometry/segments.h"

/* A pocket that holds a square of this side stays free: under 1 / 1,000 of the map's width. */
enum { WIDEST_POCKET = 1 << 18 };

/* Each group of `solids` winds -1 times or less around one connected solid, and 0 times elsewhere.
 * The result's segments do that for all of them together. Each of its groups is one loop; after
 * those come the segments of solids too small to be traced. Sides move by under a unit. Pockets
 * narrower than both WIDEST_POCKET and the mean segment may be filled.
 *
 * The result is empty if the solids overlap too little for this to pay, or if their outline is
 * itself a tangle. */
loop_groups crowd_outline(scope *s, const loop_groups *solids);

/* How many segments each meets on average, by a sample, or `most`. It is 0 if there are few. */
double crowd_contacts(scope *s, const segment_list *segments, int most);

/* For a closed loop. */
bool loop_runs_clockwise(const segment *loop, int32_t count);
