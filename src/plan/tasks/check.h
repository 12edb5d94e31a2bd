/* Finds where a given path first collides or runs out of cable. It is followed among the real
 * obstacles, so no tolerance counts against it. */
#pragma once

#include "plan/core/planner.h"

/* The state that the path begins in. */
lift check_start(planner *p);

void task_check(planner *p);
