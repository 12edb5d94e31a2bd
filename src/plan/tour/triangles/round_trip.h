/* The shortest round trip for a cable of any length. The dynamic programme runs on coarse outlines,
 * and the corners that its walk cuts are put back until it cuts none.
 *
 * Constraint generation: each round solves a relaxation, and mends it where its answer is wrong. */
#pragma once

#include "plan/tour/triangles/chords.h"
#include "plan/tour/triangles/outline.h"

/* A goal, and the state in which a trip visits it. */
typedef struct trip_stop {
    int32_t goal;
    lift state;
} trip_stop;

typedef struct trip {
    trip_stop stops[MAX_STOPS];
    int32_t count;
} trip;

typedef struct round_trip_query {
    outline *outline; /* keeps the corners that are put back */
    cover *states;
    lift start;
    const place *goals; /* under MAX_STOPS, each in reach of the start */
    int32_t goal_count;
    trip known;     /* a good trip, whose corners are kept from the outset; whole or empty */
    double ceiling; /* a bound this high is enough */
    /* Gets each trip that is found, however much cable it takes, and returns the ceiling. */
    double (*take)(void *context, const trip *found);
    void *context;
} round_trip_query;

/* Returns a length that no trip from the start and back undercuts, also if time runs out. */
double bound_round_trip(scope *s, budget *b, round_trip_query q);
