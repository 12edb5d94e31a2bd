/* The best tour through given stops: the paper's dynamic programme (TMV) and generalised TSP
 * (TTSP), shortening only the pairs that bounds cannot rule out. */
#ifndef PLAN_EXACT_TOUR_H
#define PLAN_EXACT_TOUR_H

#include "plan/stops.h"

/* Replaces `best` if the pools hold a shorter tour. Returns a lower bound on all their tours, which
 * is that tour's length unless time ran out, or 0 if the task is too large to try.
 *
 * With `unlisted`, each goal whose entry is finite also gets a wildcard that far from home. The
 * bound then holds for every state, and a tour through a wildcard does not replace `best`. */
double exact_tour(stops *s, const double *unlisted, tour *best);

#endif
