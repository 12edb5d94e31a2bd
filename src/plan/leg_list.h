/* The taut paths between two places, shortest first, found as they are asked for. Cable plays no
 * part, so one list serves every state at either end. */
#ifndef PLAN_LEG_LIST_H
#define PLAN_LEG_LIST_H

#include "plan/planner.h"
#include "plan/taut_tree.h"

typedef struct leg_list {
    cover cover;
    taut_tree tree;
    heap open;
    index_list arrivals;
    double longest;
} leg_list;

/* Only paths up to `longest` are listed. */
leg_list *leg_list_open(scope *s, planner *p, place from, place to, double longest);

/* The length of path number `rank`: INFINITY if there is none, NAN if the search gave up.
 * The field measures PATH_LENGTH to the list's second place. */
double leg_list_length(leg_list *l, field *distances, int32_t rank);

/* Drives a listed path from a state, forwards or from its far end. */
lift leg_list_follow(leg_list *l, int32_t rank, bool forwards, cover *states, lift from);

#endif
