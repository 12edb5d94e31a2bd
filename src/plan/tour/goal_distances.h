/* Raises the bounds between sets from straight distances to shortest paths around the obstacles. */
#pragma once

#include "plan/tour/pools/cost_cache.h"

/* As far as time allows. The states that its searches end in join the pools. */
void measure_goal_distances(cost_cache *r);
