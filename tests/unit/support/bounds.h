/* Runs each of a tour's lower bounds by itself, so that no other phase hides what it does. */
#pragma once

#include "support/plans.h"

/* Both bounds must be under `most`, and the tours that they find over `least`, wherever the clock
 * stops them. Given time, the excess bound must prove its tour. The request must have a plan
 * through all its goals, and must not finish at a point. */
void assert_true_bounds(const tether_map *map, const tether_request *request, double least,
                        double most, uint64_t *random);
