/* Tours that ignore the cable: what the bounds between sets add up to, from any stage on. */
#ifndef PLAN_TOUR_UNTETHERED_BOUND_H
#define PLAN_TOUR_UNTETHERED_BOUND_H

#include "plan/tour/pools.h"

enum { UNTETHERED_MAX_UNORDERED = 13 };

/* A tour from the start, or one run backwards from the end. Stages are as in stages.h. */
typedef struct untethered_bound {
    const pools *pools;
    bool backwards;
    double *rest;
} untethered_bound;

untethered_bound untethered_open(scope *s, const pools *all, bool backwards);

/* The stage after going on to a goal's set, or NONE if that may not come next. */
int32_t untethered_visit(const untethered_bound *t, int32_t stage, int32_t set);

/* The least that remains from a goal's set that was visited last. */
double untethered_rest(const untethered_bound *t, int32_t stage, int32_t set);

#endif
