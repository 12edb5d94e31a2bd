/* What the cable rules out on a shortest leg to a goal. Once leg and cable share a segment, the
 * cable follows the leg wherever it goes. Before that, only the paper's convexity helps.
 *
 * The tests compare lower bounds on the cable with its limit; margins.h derives their slack. */
#pragma once

#include "plan/search/goal_costs.h"

/* Whether a cable with this CABLE_BOUND at a tangent can go on from there to the goal. */
bool leg_cable_can_fit(planner *p, goal_costs *to, double cable, int32_t tangent);

/* False if a vertex of the cover needs too much cable or wrap: no point of a shortest leg needs
 * more than its ends, of which the start may be overdrawn. */
bool leg_may_pass(planner *p, int32_t vertex);
/* The same by the straight distance from the anchor, which needs no search. */
bool leg_may_come_to(const planner *p, point at);
