/* Coverage: a plan that sweeps an area with a round tool. */
#pragma once

#include "plan/core/planner.h"

void task_coverage(planner *p);
