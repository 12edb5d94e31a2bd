/* Takes out the loops that a drifting position draws around a robot that stands still. Loops are
 * erased in the order in which they close, as in Lawler's loop-erased random walk. */
#pragma once

#include "plan/core/planner.h"
#include "plan/state/trail/doubt.h"

/* Erases, in place, each loop within `snap` of one place, unless it goes around an obstacle and
 * looks driven. The doubt is about such a one. */
doubt erase_drift_loops(planner *p, point_list *line);
