/* Puts the request's goals on the map, and says why any cannot be reached. */
#pragma once

#include "plan/gcp/config_cache.h"

goal *snap_goals(planner *p);

/* Gives each goal with an empty set its problem, and enters all problems in the result. */
void goals_report_unreachable(planner *p, goal *goals, int32_t count);
