/* Puts the request's goals on the map, and says why any cannot be reached. */
#pragma once

#include "plan/gcp/config_cache.h"
#include "plan/state/points/finer_tolerance.h"

goal *snap_goals(planner *p);
/* Moves a goal out of the zones within `snap`, or gives it a problem. snap_goals() does so too. */
void goal_keep_out(planner *p, goal *g);

/* For a goal with a problem, or with no admissible state so far. Gives it the set of its shortest
 * state if that fits; otherwise gives it a problem, and enters it in the result as skipped.
 * `is_ruled_out` says that a search has ruled out every state within the limit.
 * With keep-out zones every goal needs this, and gets its `reached`. */
void goal_settle(planner *p, goal *g, tolerance_trials *known, bool is_ruled_out);

/* Fails with TETHER_CABLE_TRAPPED if skipped goals end the request, and the robot would get to all
 * of them with its cable wound in. */
void goals_blame_trap(planner *p);
