/* Untethered path shortening (UPS) between the nodes of the pools: each pair once, and in batches
 * on the caller's threads. The shortening itself is geometry/taut/funnel.h. */
#pragma once

#include "plan/tour/pools/pools.h"

/* The gtsp_cost of pools, which are its context. */
double ups_cost(void *context, int32_t a, int32_t b);

/* Notes a pair for ups_shorten_wanted(), which returns false if time ran out first. */
void ups_want(pools *s, int32_t a, int32_t b);
bool ups_shorten_wanted(pools *s);
