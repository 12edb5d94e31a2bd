/* The nearest place to a blocked point, on the walls of the robot's mesh or the map's. */
#pragma once

#include "plan/core/planner.h"

/* Within `reach`, visible from `viewpoint` unless that has no triangle, and in `component` unless
 * that is NONE. The result has no triangle if there is no such place. */
place nearest_fit(planner *p, const mesh *m, point wanted, place viewpoint, double reach,
                  int32_t component);

/* For a point that had to move to `nearest`. If none of the request's points is in that component,
 * it is a sealed pocket, and one within `reach` that has such a point is better. */
place avoid_pocket(planner *p, const mesh *m, point wanted, place viewpoint, place nearest,
                   double reach);
