/* The part of a large map that one request can depend on. */
#pragma once

#include "plan/core/planner.h"

/* Requests with nearly the same anchor and cable get the same. */
box planner_window(const planner *p);

/* Fails with TETHER_UNREACHABLE if the map is a window, and the rest could change why this goal
 * cannot be reached or what cable it needs. The request is then solved again on the whole map. */
void planner_check_window(const planner *p, tether_skipped goal);
