/* The costs-to-go of a tour's goals, made on first use and kept while there is room. */
#pragma once

#include "plan/search/goal_costs.h"
#include "plan/tour/pools/pools.h"

typedef struct cost_cache {
    pools *pools;
    goal_costs *costs; /* by set; those in memory have a scope */
    index_list opened; /* their sets, oldest first, from `first_open` on */
    int32_t first_open, max_open;
} cost_cache;

cost_cache *cost_cache_open(pools *s);

/* The oldest goal's may be freed to make room. */
goal_costs *cost_cache_get(cost_cache *g, int32_t set);
