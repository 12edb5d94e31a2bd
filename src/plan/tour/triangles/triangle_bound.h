/* Bounds a tour by the shortest round trip on a cable of any length, which sees what unwinding
 * costs, and takes that trip as a candidate. */
#pragma once

#include "plan/tour/pools/pools.h"

/* Raises *bound, and replaces `best` if it meets a shorter tour. It takes as many of the goals as
 * its time allows, and at most 13; nothing if they could not raise the bound. */
void triangle_bound(pools *all, tour *best, double *bound);
