/* Lists the homotopy classes of paths between two places, cheapest first and as they are asked
 * for: A* over the tree of taut paths, which never closes a vertex. GCP lists a goal's cables with
 * it, and the excess bound the legs between two goals. */
#pragma once

#include "plan/core/planner.h"
#include "plan/cover/taut_tree.h"

typedef struct k_shortest {
    taut_tree tree;
    heap open; /* no path that is still to come costs less than its least key */
    double limit;
    bool (*prunes)(void *context, int32_t step); /* optional */
    void *context;
    index_list arrivals; /* the last step of each path so far */
} k_shortest;

/* Lists paths from the root of `c`, up to a cost of `limit`. */
k_shortest *k_shortest_open(scope *s, budget *b, const space *prepared, cover *c, place to,
                            double limit);

/* Takes one step off the queue, and returns whether that added an arrival. `rest` leads to the
 * target, and its measure is the cost. */
bool k_shortest_advance(k_shortest *l, const cost_to_go *rest);

/* The length of path number `rank`: INFINITY if there is none, NAN if the search gave up. */
double k_shortest_length(k_shortest *l, cost_to_go *distances, int32_t rank);

/* Drives a listed path from a state, forwards or from its far end. */
lift k_shortest_follow(k_shortest *l, int32_t rank, bool forwards, cover *states, lift from);
