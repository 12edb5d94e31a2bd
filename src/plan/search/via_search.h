/* The best states at a goal between two given states. It is tp_search in a cover rooted at the
 * second state instead of at home: once a path has merged with the way back to that state, the rest
 * of it is driven twice. Only heuristics use it, so it may stop before it has proof. */
#pragma once

#include "plan/search/goal_costs.h"

typedef struct via_query {
    lift ends[2];
    double direct_to_end; /* a lower bound on the distance from the goal to ends[1] */
    int32_t wanted, count;
    lift states[VIA_CONFIGS_FOR_FEW]; /* admissible, best first */
    bool was_refused; /* a better state was not admissible, so these may not be the best */
} via_query;

void via_search(planner *p, goal_costs *by, via_query *d);
