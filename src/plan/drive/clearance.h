/* Moves the legs of a plan away from the walls, to the request's preferred clearance. */
#pragma once

#include "plan/drive/driven_leg.h"

/* Each leg keeps its ends, its homotopy class and its limit on the cable. Returns the length that
 * this adds. */
double keep_clearance(planner *p, driven_leg *legs, int32_t count);
