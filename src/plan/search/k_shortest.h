/* The taut paths between two places, shortest first, found as they are asked for. Cable plays no
 * part, so one list serves every state at either end. */
#ifndef PLAN_SEARCH_K_SHORTEST_H
#define PLAN_SEARCH_K_SHORTEST_H

#include "plan/core/planner.h"
#include "plan/cover/taut_tree.h"

typedef struct k_shortest {
    cover cover;
    taut_tree tree;
    heap open;
    index_list arrivals;
    double longest;
} k_shortest;

/* Only paths up to `longest` are listed. */
k_shortest *k_shortest_open(scope *s, planner *p, place from, place to, double longest);

/* The length of path number `rank`: INFINITY if there is none, NAN if the search gave up.
 * The field measures PATH_LENGTH to the list's second place. */
double k_shortest_length(k_shortest *l, cost_to_go *distances, int32_t rank);

/* Drives a listed path from a state, forwards or from its far end. */
lift k_shortest_follow(k_shortest *l, int32_t rank, bool forwards, cover *states, lift from);

#endif
