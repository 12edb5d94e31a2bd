/* The best tour through the pools as they are: the paper's dynamic programme for TMV, and Held and
 * Karp's for the GTSP of TTSP. It shortens only the pairs that bounds cannot rule out. */
#pragma once

#include "plan/tour/pools.h"

/* Replaces `best` if the pools hold a tour shorter than both it and `ceiling`. Returns the least
 * of the three; less if time ran out, but still a bound on the pools' tours; 0 if the task is too
 * large to try. */
double exact_tour(pools *all, double ceiling, tour *best);
