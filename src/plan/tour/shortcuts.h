/* A leg that goes the long way round an obstacle cannot be cut short alone, because that changes
 * the homotopy class of every later state. So this carries the change along the tour as a chain of
 * new states, and looks for a later leg that can undo it for less than was gained. */
#pragma once

#include "plan/tour/pool_growth.h"

/* Tries every leg in both directions. Returns whether the tour got shorter. */
bool take_shortcuts(pool_growth *r, tour *t);
