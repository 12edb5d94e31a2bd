/* The shortest closed walk through some stops (the start and the goals) that catches no obstacle,
 * by a dynamic programme over empty triangles. docs/triangles.md has the proofs. */
#pragma once

#include "base/budget.h"
#include "plan/tour/triangles/chords.h"

typedef struct closed_walk {
    double bound;      /* no such walk is shorter; at most the ceiling */
    point_list points; /* of one that short, after the last stop and back to it; or none */
} closed_walk;

/* For 1 to MAX_STOPS stops that are connected. The walk has no points if all are at one place, if
 * none is under the ceiling, or if time runs out. */
closed_walk shortest_closed_walk(scope *s, budget *b, const mesh *m, const place *stops,
                                 int32_t count, double ceiling);
