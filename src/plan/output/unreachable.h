/* Says in words why goals cannot be reached, and what would cure it. */
#pragma once

#include "plan/core/planner.h"

/* For a planner that has skipped goals. */
tether_error explain_unreachable(const planner *p);
