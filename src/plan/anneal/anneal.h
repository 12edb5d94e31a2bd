/* Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) of a tour's order and homotopy classes
 * together. It is a heuristic: it proves nothing. */
#pragma once

#include "plan/anneal/lifted_tour.h"

typedef struct anneal_job {
    const planner *planner;
    const neighbours *neighbours;
    int32_t last_movable; /* the positions after it keep their goals */
    tour_record first;
    double settled; /* how much of its length is unlikely to change, or 0 */
    bool is_brief;  /* a single run */
    double reserve; /* cable that no goal may use; the first tour must not either */
    tied_sites ties;
} anneal_job;

/* Unless it is brief, anneals again and again until that stops helping or time runs out. Only reads
 * the job, so threads may share it. Returns the best tour, in memory of `s`. */
tour_record anneal(const anneal_job *job, budget *b, scope *s, uint64_t seed);
