/* Writes what the planner found into its result, in the user's coordinates. */
#pragma once

#include "plan/core/planner.h"

/* `cable` is a lift in the cover of cables. */
const tether_state *result_state(planner *p, lift cable);

typedef struct leg_end {
    lift state;
    int32_t goal;    /* NONE for the way back */
    point_list line; /* empty for the shortest motion */
    bool is_working;
} leg_end;

/* The plan that moves through these states in turn. `bound` is a lower bound on any plan, or
 * INFINITY if this one is known to be the shortest. */
void result_plan(planner *p, lift start, const leg_end *ends, int32_t count, double bound);

/* An angle of wrap as an answer gives it. */
double result_wrap(const planner *p, double angle);
