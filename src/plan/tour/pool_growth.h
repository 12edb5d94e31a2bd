/* Improves a tour whose goals have too many states to list, by searching the map for the few that
 * matter and adding them to the pools. */
#ifndef PLAN_TOUR_POOL_GROWTH_H
#define PLAN_TOUR_POOL_GROWTH_H

#include "plan/search/tp_search.h"
#include "plan/tour/pools.h"

typedef struct pool_growth {
    pools *pools;
    goal_costs *goal_costs; /* by goal */
    index_list lit;         /* the goals whose beacons hold fields, in the order of lighting */
    int32_t first_lit, max_lit;
    table found; /* the stop that each search gave */
    uint64_t random;
} pool_growth;

pool_growth *pool_growth_open(pools *s);

/* A goal's beacon. Another's fields may be dropped to make room. */
goal_costs *pool_goal_costs(pool_growth *r, int32_t set);

/* Raises the bounds between sets to true distances, as far as time allows. */
void measure_goal_distances(pool_growth *r);

/* The best stop found for a goal after another. */
int32_t pool_add_nearest(pool_growth *r, int32_t set, int32_t from);

/* The best stop found for a goal between two others. */
int32_t pool_add_between(pool_growth *r, int32_t set, int32_t before, int32_t after);

/* Each goes on until nothing helps any more, the tour is as short as `bound`, or time runs out.
 * The first makes small changes; the second starts large parts afresh, to leave a local optimum. */
void improve_tour(pool_growth *r, tour *best, double bound);
void restart_tour(pool_growth *r, tour *best, double bound);

#endif
