/* Says in words why goals cannot be reached, and what would cure it. */
#ifndef PLAN_OUTPUT_UNREACHABLE_H
#define PLAN_OUTPUT_UNREACHABLE_H

#include "plan/core/planner.h"

/* For a planner that has skipped goals. */
tether_error explain_unreachable(const planner *p);

#endif
