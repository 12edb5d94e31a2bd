/* Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) of a tour's order and homotopy classes
 * together. It is a heuristic: it proves nothing. */
#pragma once

#include "plan/anneal/lifted_tour.h"

typedef struct anneal_job {
    const planner *planner;
    const neighbours *neighbours;
    int32_t last_movable; /* the positions after it keep their goals */
    tour_record first;
    double centres_length; /* how much of the first tour is the way between clusters, or 0 */
} anneal_job;

/* Anneals again and again, until that stops helping or time runs out. Only reads the job, so
 * threads may share it. Returns the best tour, in memory of `s`. */
tour_record anneal(const anneal_job *job, budget *b, scope *s, uint64_t seed);
