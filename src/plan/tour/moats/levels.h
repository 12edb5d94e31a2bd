/* First levels for the sites of a moat bound: Held and Karp's prices (1970), found on a sparse
 * graph of near sites. Any levels give a true bound, so this may be rough. */
#pragma once

#include "gtsp/steiner.h"

/* The graph is connected, and its nodes are the sites. Returns about the level at which the last
 * two fronts meet. */
double levels_from_spanning_trees(const steiner_problem *near, double *levels, budget *b);
