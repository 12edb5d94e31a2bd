/* Bounds a tour by the shortest round trip on a cable of any length, which sees what unwinding
 * costs, and takes that trip as a candidate. */
#pragma once

#include "plan/tour/pool_growth.h"

/* Returns a lower bound on every tour, or 0 if it has none to offer, and replaces `best` if it
 * meets a shorter one. Of more goals than `most_goals`, it takes those that lie farthest apart. */
double triangle_bound(pool_growth *r, tour *best, int32_t most_goals);
