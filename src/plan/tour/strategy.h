/* How a tour is found and proven. It has a valid tour and a true lower bound at every moment, and
 * goes through the phases in strategy.c until the two meet or time runs out. */
#pragma once

#include "plan/tour/long_tour.h"
#include "plan/tour/pools/cost_cache.h"

typedef struct phase {
    void (*run)(void *job);
    double until;      /* the share of the time limit by which it must end */
    bool even_if_late; /* since it gives a first bound at little cost */
} phase;

typedef struct tour_job {
    planner *planner;
    goal *goals; /* the reachable ones, each with at least one state */
    int32_t count;
    int32_t short_cap;           /* the most states that were to be listed at each */
    bool is_listed;              /* whether those lists are complete */
    double began_ms, allowed_ms; /* the time that its phases share */

    pools *pools;
    cost_cache *costs;
    tour best;
    double bound;
    annealing annealing;
    const phase *phases;
} tour_job;

/* Sets `pools` and the members after it; the caller sets those before. `end` has no cover node if
 * the tour has an open end, in which the last state is free. */
void solve_tour(tour_job *t, lift start, lift end);

/* Goes on until the bound meets the tour, which result_plan() then reports as optimal. The last
 * phase is all zero. */
void tour_run_phases(tour_job *t, const phase *phases);

/* Raises the bound to what the bounds between sets add up to. */
void tour_bound_by_legs(tour_job *t);

/* A finish at a point is the last goal. Makes ending at any other cost more than the best tour. */
void tour_bar_other_ends(tour_job *t);
