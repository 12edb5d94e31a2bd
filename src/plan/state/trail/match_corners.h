/* Puts a taut cable back on the corners that held it, after the map has been moved under it.
 *
 * The nearest free line is a poor guess there. A cable that hugs a post and is moved by half the
 * post's width is as near to its other side, and would slip off. But a taut line bends only at
 * corners, and a rigid motion keeps the distances between them, which a trail does only by chance.
 */
#pragma once

#include "plan/core/planner.h"

/* Moves the longest run of points after the first that matches such corners within `snap`, and
 * returns the greatest move, or 0. `deviation` is that of the nearest free line. */
double match_corners(planner *p, point *points, int32_t count, double deviation);
