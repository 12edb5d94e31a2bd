/* A cable is trapped if it lies through a gap that the robot does not fit. This tells whether that
 * is why a place cannot be reached, and words the refusal. */
#pragma once

#include "plan/core/planner.h"

/* For points that the robot cannot get to: whether it could to all, with the cable wound in. */
bool trap_bars(planner *p, const tether_point *positions, int32_t count);

/* Fails with TETHER_CABLE_TRAPPED, and names the trap's gap. `what` is the place or state that the
 * robot cannot get to. */
_Noreturn void trap_refuse(planner *p, const char *pointer, const char *what);
