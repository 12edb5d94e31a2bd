/* How a tour is found and proven. It has a valid tour and a true lower bound at every moment, and
 * goes through the phases in strategy.c until the two meet or time runs out. */
#pragma once

#include "plan/tour/pool_growth.h"

typedef struct tour_job {
    planner *planner;
    goal *goals; /* the reachable ones, each with at least one state */
    int32_t count;
    int32_t short_cap; /* what they were listed up to */
    bool is_listed;    /* whether those lists are complete */

    pools *pools;
    pool_growth *growth;
    tour best;
    double bound;
    bool is_improved; /* the local search has run to its end */
} tour_job;

/* Fills the second half of the job. `end` has no cover node if the tour may end anywhere. */
void solve_tour(tour_job *t, lift start, lift end);
