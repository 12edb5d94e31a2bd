/* Whether the robot may drive a straight step, for tasks whose rules hold all along a plan. */
#pragma once

#include "plan/core/rules.h"

/* Whether the rules hold strictly between the ends of a free step. `cable` is a lift in the
 * cover of cables. Length and wrap need no such test, since they are worst at an end. */
bool step_keeps_rules(planner *p, lift cable, point to);

/* The same for a whole free line, and at its bends. */
bool line_keeps_rules(planner *p, lift cable, const point *line, int32_t count);

/* Whether the robot stays out of all zones on a free line from a state through these points. */
bool line_keeps_out(planner *p, lift from, const point *points, int32_t count);

/* The state after a step. It has no node if a wall, a zone, the cable or a rule forbids it. */
lift planner_step(planner *p, lift from, point to);
