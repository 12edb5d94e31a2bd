/* The best tour through given stops: the paper's dynamic programme (TMV) and generalised TSP
 * (TTSP), shortening only the pairs that bounds cannot rule out. */
#ifndef PLAN_TOUR_EXACT_TOUR_H
#define PLAN_TOUR_EXACT_TOUR_H

#include "plan/tour/pools.h"

/* Replaces `best` if the pools hold a tour shorter than both it and `ceiling`. Returns the least
 * of the three; less if time ran out, but still a bound on the pools' tours; 0 if the task is too
 * large to try. */
double exact_tour(pools *all, double ceiling, tour *best);

#endif
