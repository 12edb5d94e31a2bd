/* Anneals a tour. Every free thread has a seed of its own, and one of them may first work on the
 * moat bound. */
#pragma once

#include "plan/anneal/neighbours.h"
#include "plan/tour/pools/pools.h"

typedef struct annealing {
    double settled, reserve; /* as in anneal_job */
    bool is_brief; /* the same; it keeps `neighbours` for the next time, if it finds them all */
    bool wants_bound;
    const neighbours *neighbours;
} annealing;

/* Starts from `best`, and replaces it if it finds a shorter tour. Returns a lower bound on every
 * tour, which is 0 unless it is asked for and the tour has no open end. */
double anneal_tour(pools *all, tour *best, annealing *how);
