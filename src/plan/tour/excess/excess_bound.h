/* Bounds a tour from below without listing the goals' states, and often proves it optimal. It
 * raises the frontier of excess_search.h in rounds, for as long as that looks worth while.
 *
 * Each round doubles the search's steps and then joins what it has found. */
#pragma once

#include "plan/tour/pools/cost_cache.h"

/* Raises *bound, and replaces `best` if it meets a shorter tour. Without `persists`, it takes only
 * a few milliseconds. */
void excess_bound(cost_cache *r, tour *best, double *bound, bool persists);
