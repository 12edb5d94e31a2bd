/* The part of one triangle that the cable reaches, for where it does not reach all of it. */
#pragma once

#include "plan/search/spread.h"
#include "plan/zones/flood.h"

/* What has found the nodes, and knows their cables: the spread, or among keep-out zones the flood.
 */
typedef struct reach_ways {
    spread *spread;
    flood *flood;
} reach_ways;

/* For nodes of one triangle, appends loops around the convex parts of it that their cables reach.
 * Arcs are cut by chords, so the loops err on the inside. */
void outline_reachable_parts(planner *p, reach_ways ways, const int32_t *nodes, int32_t count,
                             segment_list *loops);
