/* Makes the leg between two states. */
#pragma once

#include "plan/drive/driven_leg.h"

/* The motion between two states along a line, or the shortest if that is empty. A cable that is
 * overdrawn at `from` may stay as long as it is there. Adds the length before any arc is trimmed to
 * *taut_length. */
driven_leg leg_between(planner *p, lift from, lift to, point_list line, double *taut_length);
