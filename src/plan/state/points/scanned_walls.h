/* A scan or a local grid shows the mapped walls again, a little further out. An anchor on such a
 * wall, or a cable that rests on it, then seems to be inside an obstacle or behind it. */
#pragma once

#include "plan/core/planner.h"

/* Lifts the request's anchor and cables off the mapped walls, by as much as those stick out near
 * them. Returns the `snap` that reading them may take; 0 if nothing sensed is near. */
double scanned_walls_clear(planner *p);
