/* Bounds a tour from below without listing the goals' states, and often proves it optimal.
 *
 * Call a leg's excess what it takes beyond the plain distance. A tour whose excesses add up to
 * under x has under x / 2 before some leg and under x / 2 after it. So if the pools hold every
 * state that the start reaches with less than x / 2, and every one that the end does, they hold
 * every such tour. The search raises x for as long as its share of the work lasts. */
#pragma once

#include "plan/tour/pool_growth.h"

/* Returns a lower bound on every tour, and replaces `best` if it meets a shorter one. Unless it
 * persists, it takes only a few milliseconds. */
double excess_bound(pool_growth *r, tour *best, bool persists);
