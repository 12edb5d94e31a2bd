/* Improves a tour whose goals have too many states to list, by searching the map for the few that
 * matter and adding them to the pools. */
#ifndef PLAN_REFILL_H
#define PLAN_REFILL_H

#include "plan/leg_search.h"
#include "plan/stops.h"

typedef struct refiller {
    stops *stops;
    beacon *beacons; /* by goal */
    index_list lit;  /* the goals whose beacons hold fields, in the order of lighting */
    int32_t first_lit, max_lit;
    table found; /* the stop that each search gave */
    uint64_t random;
} refiller;

refiller *refiller_open(stops *s);

/* A goal's beacon. Another's fields may be dropped to make room. */
beacon *refiller_beacon(refiller *r, int32_t set);

/* Raises the bounds between sets to true distances, as far as time allows. */
void refiller_measure_distances(refiller *r);

/* The best stop found for a goal after another. */
int32_t refiller_nearest(refiller *r, int32_t set, int32_t from);

/* The best stop found for a goal between two others. */
int32_t refiller_between(refiller *r, int32_t set, int32_t before, int32_t after);

/* Each goes on until nothing helps any more, the tour is as short as `bound`, or time runs out.
 * The first makes small changes; the second starts large parts afresh, to leave a local optimum. */
void improve_tour(refiller *r, tour *best, double bound);
void restart_tour(refiller *r, tour *best, double bound);

#endif
