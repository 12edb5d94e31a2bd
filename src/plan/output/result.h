/* Writes what the planner found into its result, in the user's coordinates. */
#ifndef PLAN_OUTPUT_RESULT_H
#define PLAN_OUTPUT_RESULT_H

#include "plan/core/planner.h"

void result_open(planner *p);
/* Hands the result to the caller. Nothing may fail afterwards. */
tether_result *result_close(planner *p);

tether_line result_line(planner *p, const point *points, int32_t count);
/* `cable` is a lift in the rig's cover of cables. */
const tether_state *result_state(planner *p, lift cable);
void result_skip(planner *p, int32_t goal_index, tether_reason reason, double required);

typedef struct leg_end {
    lift state;
    int32_t goal; /* NONE for the way back */
} leg_end;

/* The plan that moves through these states in turn. `bound` is a lower bound on any plan. */
void result_plan(planner *p, lift start, const leg_end *ends, int32_t count, double bound);

/* The free space of a mesh. */
void result_polygons(planner *p, const mesh *m);

#endif
