/* Follows a path from elsewhere on the real obstacles, so no tolerance counts against it. */
#pragma once

#include "plan/core/planner.h"

void task_check(planner *p);
