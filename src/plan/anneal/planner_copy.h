/* Gives a thread its own covers, so that it can make states while others read the planner's. */
#pragma once

#include "plan/core/planner.h"

/* Enough of a planner for planner_admits() and planner_shorten(), in which the original's lifts are
 * valid. Closing its scope frees it. */
planner *planner_copy(const planner *p, const budget *b);
