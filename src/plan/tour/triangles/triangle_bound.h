/* Bounds a tour by the shortest round trip on a cable of any length, which sees what unwinding
 * costs, and takes that trip as a candidate.
 *
 * Dropping goals, their order, the cable's length and the ban on crossings only shortens a tour. A
 * tour with two ends becomes a round trip through the second, by the shortest way back. */
#pragma once

#include "plan/tour/pools/pools.h"

/* Raises *bound, and replaces `best` if it meets a shorter tour. It takes as many of the goals as
 * its time allows, and at most 13; nothing if they could not raise the bound. */
void triangle_bound(pools *all, tour *best, double *bound);
