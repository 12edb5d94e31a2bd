/* The shortest closed walk through some stops (the start and the goals) that catches no obstacle,
 * by a dynamic programme over empty triangles. docs/design/bounds.md has the proofs.
 *
 * A piece is a walk from u to v through a set of stops, which the chord u v closes without catching
 * anything. It lies right of the chord. Two pieces join across an empty triangle, and a piece whose
 * ends meet is a loop. Pieces are settled best first and pruned as in Hougardy, Silvanus and
 * Vygen's "Dijkstra meets Steiner". */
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
