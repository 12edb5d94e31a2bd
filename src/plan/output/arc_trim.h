/* A disc's path goes around an arc on a polygon, whose tips can take a little more cable than the
 * leg's ends do. Where that is too much, the tips are cut back towards the true arc. */
#pragma once

#include "plan/core/planner.h"

/* `cable` is at the path's first point. Returns the most cable that the path then takes. */
double trim_arcs(planner *p, lift cable, point_list *path);
