#ifndef PLAN_REACH_PART_H
#define PLAN_REACH_PART_H

#include "plan/planner.h"

/* Appends a loop around the convex part of a node's triangle that the cable reaches, if any. Its
 * arcs are cut by chords, so the loop errs on the inside. */
void outline_reachable_part(planner *p, int32_t node, segment_list *loops);

#endif
