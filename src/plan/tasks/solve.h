/* tether_solve(): prepares the map, places the anchor, and runs the request's task. */
#pragma once

#include "tether.h"

/* The same, with the planner's switch for tests. */
tether_status plan_solve(const tether_map *map, const tether_request *request, bool never_list,
                         tether_result **result, tether_error *error);
