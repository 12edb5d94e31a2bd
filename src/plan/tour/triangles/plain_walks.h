/* What plain distances, which ignore the cable, say about a round trip through some stops. Stop i
 * has bit i in a set. The last stop is the root, and is in no set.
 *
 * Dijkstra's algorithm from each stop, and the dynamic programme of Held and Karp over them. */
#pragma once

#include "base/budget.h"
#include "base/heap.h"
#include "plan/tour/triangles/chords.h"

typedef struct plain_walks {
    int32_t stop_count;
    const int32_t *stops; /* their vertices */
    double *distances;    /* along links, from each vertex to each stop; INFINITY out of range */
    double *paths; /* by set, first and last stop: through the root and that set (Held-Karp) */
} plain_walks;

/* Lists every vertex that a round trip within `longest` can reach. NULL if time runs out. */
plain_walks *plain_walks_open(chord_graph *g, budget *b, const int32_t *stops, int32_t count,
                              double longest);

static inline const double *plain_distances(const plain_walks *w, int32_t vertex) {
    return w->distances + (size_t)vertex * (size_t)w->stop_count;
}

/* The shortest walk from one vertex to another through the root and a set. */
double plain_walk_through(const plain_walks *w, int32_t from, uint32_t set, int32_t to);

/* For each set, what it costs to visit it by going out and back from the other stops: twice a
 * spanning forest. */
double *plain_attachment_costs(scope *s, const plain_walks *w);

/* The nearest stop that is not in the set, with its distance. */
heap_entry plain_distance_to_others(const plain_walks *w, int32_t vertex, uint32_t set);
