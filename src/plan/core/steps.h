/* Whether the robot may drive a straight step, for tasks whose constraints hold all along a plan.
 */
#pragma once

#include "plan/core/rules.h"

/* Whether the constraints hold strictly between the ends of a free step. `cable` is a lift in the
 * cover of cables. The cable's length needs no such test, since it is convex along a step. */
bool step_meets_constraints(planner *p, lift cable, point to);

/* The same for a whole free line, and at its bends. */
bool line_meets_constraints(planner *p, lift cable, const point *line, int32_t count);

/* The state after a step, or one without a node if a wall, the cable or a constraint forbids it. */
lift planner_step(planner *p, lift from, point to);
