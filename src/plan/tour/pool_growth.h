/* For goals with too many states to list: searches the map for the few that matter to a tour, and
 * adds them to the pools. */
#pragma once

#include "plan/search/goal_costs.h"
#include "plan/tour/pools.h"

typedef struct pool_growth {
    pools *pools;
    goal_costs *costs; /* by set; those in memory have a scope */
    index_list opened; /* their sets, oldest first, from `first_open` on */
    int32_t first_open, max_open;
    table found; /* the node that each search gave */
    uint64_t random;
} pool_growth;

pool_growth *pool_growth_open(pools *s);

/* The oldest goal's may be freed to make room. */
goal_costs *pool_goal_costs(pool_growth *g, int32_t set);

/* The best node found for a goal after another. */
int32_t pool_add_nearest(pool_growth *g, int32_t set, int32_t from);

/* The best node found for a goal between two others. */
int32_t pool_add_between(pool_growth *g, int32_t set, int32_t before, int32_t after);
