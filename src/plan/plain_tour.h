/* Tours that ignore the cable: what the bounds between sets add up to, from any stage on. */
#ifndef PLAN_PLAIN_TOUR_H
#define PLAN_PLAIN_TOUR_H

#include "plan/stops.h"

enum { PLAIN_TOUR_MAX_UNORDERED = 13 };

/* A tour from the start, or one run backwards from the end. Stages are as in stages.h. */
typedef struct plain_tour {
    const stops *stops;
    bool backwards;
    double *rest;
} plain_tour;

plain_tour plain_tour_open(scope *s, const stops *all, bool backwards);

/* The stage after going on to a goal's set, or NONE if that may not come next. */
int32_t plain_tour_visit(const plain_tour *t, int32_t stage, int32_t set);

/* The least that remains from a goal's set that was visited last. */
double plain_tour_rest(const plain_tour *t, int32_t stage, int32_t set);

#endif
