/* A tour around keep-out zones. The tour without them is a lower bound, and a first choice of order
 * and states. The same solvers then go on with the legs measured around the zones. */
#pragma once

#include "plan/tour/strategy.h"

/* Like solve_tour(), from the planner's start to its end. */
void solve_zoned_tour(tour_job *t);
