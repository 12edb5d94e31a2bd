/* Searches for a good state at one goal, without listing its states. */
#ifndef PLAN_SEARCH_TP_SEARCH_H
#define PLAN_SEARCH_TP_SEARCH_H

#include "plan/core/planner.h"

/* A goal with the fields that lead to it. Start with the place and the scope set. */
typedef struct goal_costs {
    scope *scope;
    place place;
    const point *focus;
    cost_to_go *fields[2]; /* by measure, made on first use */
} goal_costs;

cost_to_go *goal_cost_to_go(planner *p, goal_costs *b, cost_measure measure);

typedef struct tp_leg {
    lift end; /* its node is NONE if none was found */
    double length;
    double bound; /* no leg is shorter; INFINITY if there is none at all */
} tp_leg;

/* The shortest motion from a state to any admissible state at the goal (TP). */
tp_leg tp_search(planner *p, lift from, goal_costs *to, int32_t max_steps);

typedef struct via_query {
    lift ends[2];
    double direct_to_end; /* a lower bound on the distance from the goal to ends[1] */
    int32_t wanted;
    lift states[4];
    int32_t count;
    bool was_refused; /* a better state was not admissible, so these may not be the best */
} via_query;

/* Finds the admissible states at the goal that best lie between two others, best first. */
void via_search(planner *p, goal_costs *by, via_query *d);

#endif
