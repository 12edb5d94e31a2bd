/* The shortest way to finish a tour if there were no cable: what the bounds between sets add up
 * to, from any stage on. */
#pragma once

#include "plan/tour/pools/pools.h"

/* A tour from the start, or one run backwards from the end. Stages are as in dp_bounds.h. */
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

/* The least that it takes to get to a goal's set in a stage of the tour in the other direction. */
double untethered_before(const untethered_bound *t, int32_t stage, int32_t set);
