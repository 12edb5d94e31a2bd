/* A first tour through tied sites, each on the sheet that it is given. The shortest links are taken
 * first, and the chains that they make are then joined by nearest neighbours (Bentley's
 * multi-fragment heuristic, 1992). */
#pragma once

#include "plan/anneal/neighbours.h"

/* Sites 1 to 2 `line_count` are tied in pairs, and the others keep their positions. Returns the
 * sites in order. */
int32_t *greedy_tour(planner *p, scope *s, const neighbours *n, const lift *states,
                     int32_t line_count);
