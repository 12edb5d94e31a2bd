/* A disc's path goes around an arc on a polygon, whose tips can take a little more cable than the
 * leg's ends do. Where that is too much, the tips are cut back towards the true arc. */
#pragma once

#include "plan/drive/driven_leg.h"

/* Sets the leg's most_cable, and returns whether that is within its limit. If not, it is needed at
 * *tightest. */
bool trim_arcs(planner *p, driven_leg *leg, point *tightest);
