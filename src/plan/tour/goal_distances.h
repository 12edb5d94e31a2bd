/* Raises the bounds between sets from straight distances to shortest paths around the obstacles. */
#pragma once

#include "plan/tour/pool_growth.h"

/* As far as time allows. */
void measure_goal_distances(pool_growth *r);
