/* Where a path that someone else made enters a keep-out zone, as it was drawn and not as grown. */
#pragma once

#include "plan/core/planner.h"

/* Whether the robot stands in a zone by more than GRAZE. */
bool trespass_at(const planner *p, point at);

/* How far along a step the robot first enters a zone, or INFINITY. While *is_leaving it is still in
 * the one that it began in, which does not count; that is cleared once it is out. */
double trespass_along(planner *p, point from, point to, bool *is_leaving);
