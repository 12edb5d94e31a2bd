/* Held and Karp's 1-tree bound (1970): a path is a spanning tree in which every set has two edges,
 * and subgradient steps on the sets' prices push the cheapest tree towards that. */
#pragma once

#include "gtsp/gtsp.h"

/* A lower bound on every tour, from the bounds between sets. `known` is some tour's length. */
double gtsp_one_tree_bound(const gtsp *c, double known, budget *b);
