/* Finds the halves of every short tour, from its start and from its end.
 *
 * Call a half's excess what it takes beyond the plain distances, and its key its cost plus its
 * excess plus the plain rest. The keys of the two halves at any state add up to twice the tour's
 * length. So a tour under the mean of the least keys still waiting at the two ends has each state
 * found from one of them: it is two halves that have been found, and one leg.
 *
 * A* over taut paths in the cover, meeting in the middle as in Holte et al.'s MM (2016). All
 * states at one goal set out together, so where their legs join only the cheapest goes on. */
#pragma once

#include "plan/tour/excess/half_tours.h"
#include "plan/tour/pools/cost_cache.h"

typedef struct excess_search excess_search;

/* Looks only for tours shorter than `best`, which may improve meanwhile. It lives in the scope of
 * the halves. */
excess_search *excess_search_open(half_tours *found, cost_cache *r, const tour *best);

/* Goes on for this many steps. Returns false if time, room or the queue has run out. */
bool excess_search_advance(excess_search *e, int32_t steps);

/* Every tour that is shorter than this can be joined from the halves found so far. */
double excess_search_frontier(const excess_search *e);
