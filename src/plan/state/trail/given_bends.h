/* Tells the bends of a taut cable from the positions that a robot reported. Only those are noisy.
 */
#pragma once

#include "plan/core/planner.h"
#include "plan/state/trail/frechet.h"

/* Whether a corner that could hold a cable is there, but for rounding. */
bool is_on_corner(const planner *p, point at);

/* A line may begin as the taut cable of an earlier answer, perhaps on another version of the map.
 * Returns the index of the first point that cannot be part of that. */
int32_t first_position(const planner *p, point_span line);

/* Whether a robot could have driven straight from a to b, if its positions were a little wrong. */
bool could_drive(const planner *p, point a, point b);
