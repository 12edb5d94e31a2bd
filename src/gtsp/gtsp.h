/* The generalised travelling salesman problem (GTSP), as a path: from a start, through one node
 * of each set, to an end. It knows no geometry. Costs are symmetric, and asked for only where
 * bounds do not decide. */
#pragma once

#include "base/budget.h"
#include "geometry/lattice.h"

typedef double gtsp_cost(void *context, int32_t a, int32_t b);

typedef struct gtsp {
    int32_t count;          /* of sets; the first holds just the start, the last just the end */
    const index_list *sets; /* of nodes */
    const double *bounds;   /* count x count, at most the cost between any nodes of two sets */
    gtsp_cost *cost;
    void *context;
    bool ordered; /* the sets must be visited in the order of their numbers */
} gtsp;

static inline double gtsp_bound(const gtsp *c, int32_t a, int32_t b) {
    return c->bounds[(size_t)a * (size_t)c->count + (size_t)b];
}

typedef struct visit {
    int32_t set, node;
    double leg; /* the cost from the visit before */
} visit;

typedef struct tour {
    visit *visits; /* with room for every set */
    int32_t count;
    double length;
} tour;

/* Turns the visits from `first` to `last` around; their legs stay as they were. */
static inline void visits_reverse(visit *first, visit *last) {
    for (; first < last; first++, last--) {
        visit moved = *first;
        *first = *last;
        *last = moved;
    }
}

/* The start and the end alone. */
tour tour_open(scope *s, const gtsp *c);
void tour_copy(tour *to, const tour *from);
/* Sets the legs and the length from the nodes. */
void tour_measure(const gtsp *c, tour *t);
void tour_insert(const gtsp *c, tour *t, int32_t position, int32_t set, int32_t node);
/* Measures `other`, and copies it to `best` if it is shorter. */
void tour_keep_shorter(const gtsp *c, tour *best, tour *other);
