/* A leg that goes the long way round an obstacle cannot be cut short alone: all later states would
 * change with it. So this carries the change along the tour's legs, and looks for a later leg that
 * can undo it for less than was gained. */
#ifndef PLAN_TOUR_SHORTCUTS_H
#define PLAN_TOUR_SHORTCUTS_H

#include "plan/tour/pool_growth.h"

/* Tries every leg in both directions. Returns whether the tour got shorter. */
bool take_shortcuts(pool_growth *r, tour *t);

#endif
