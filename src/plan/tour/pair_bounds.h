/* Lower bounds on the costs between stops, at about a nanosecond a pair.
 *
 * The motion between two states passes the triangle where their ways from home part. No point of
 * it is farther from home than its farthest vertex, so each state is at least its own distance
 * from home, less that, away from it. */
#ifndef PLAN_TOUR_PAIR_BOUNDS_H
#define PLAN_TOUR_PAIR_BOUNDS_H

#include "plan/tour/pools.h"

typedef struct pair_bounds {
    scope *scope;
    pools *pools;
    int32_t *ranks; /* of each stop, depth first through the cover */
    int32_t ranked_count;
    /* Where ways part, as depth and then distance. Level k spans 2^k gaps between ranks. */
    uint64_t *partings[32];
} pair_bounds;

/* Sorts each list by rank. */
pair_bounds pair_bounds_open(scope *s, pools *all, index_list *lists, int32_t list_count);

/* Writes one row of `out` for each of `rows`. Both are lists that were given, and not empty. */
void pair_bounds_fill(scope *scratch, const pair_bounds *b, const index_list *rows,
                      const index_list *columns, float *out, size_t stride);

#endif
