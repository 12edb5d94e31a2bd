/* Lists the shortest configurations at each goal: GCP on its own. */
#pragma once

#include "plan/core/planner.h"

void task_configurations(planner *p);
