/* The best tour through the pools as they are: the paper's dynamic programme for TMV, and Held and
 * Karp's for the GTSP of TTSP. It shortens only the pairs that bounds cannot rule out. */
#pragma once

#include "plan/tour/pools/pools.h"

/* Replaces `best` if the pools hold a shorter tour. Returns the length of the shorter one; less if
 * time ran out; 0 if the task is too large to try. That bounds every tour only if the pools hold
 * every admissible state. */
double exact_tour(pools *all, tour *best);
