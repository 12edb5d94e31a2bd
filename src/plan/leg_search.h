/* Searches for a good state at one goal, without listing its states. */
#ifndef PLAN_LEG_SEARCH_H
#define PLAN_LEG_SEARCH_H

#include "plan/planner.h"

/* A goal with the fields that lead to it. Start with the place and the scope set. */
typedef struct beacon {
    scope *scope;
    place place;
    const spot *focus;
    field *fields[2]; /* by measure, made on first use */
} beacon;

field *beacon_field(planner *p, beacon *b, field_measure measure);

typedef struct found_leg {
    lift end; /* its node is NONE if none was found */
    double length;
    double bound; /* no leg is shorter; INFINITY if there is none at all */
} found_leg;

/* The shortest motion from a state to any admissible state at the goal (TP). */
found_leg shortest_leg(planner *p, lift from, beacon *to, int32_t max_steps);

typedef struct detour {
    lift ends[2];
    double direct_to_end; /* a lower bound on the distance from the goal to ends[1] */
    int32_t wanted;
    lift states[4];
    int32_t count;
    bool was_refused; /* a better state was not admissible, so these may not be the best */
} detour;

/* Finds the admissible states at the goal that best lie between two others, best first. */
void best_detours(planner *p, beacon *by, detour *d);

#endif
