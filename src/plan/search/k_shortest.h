/* Lists the homotopy classes of paths between two places, cheapest first and as they are asked
 * for: A* over the tree of taut paths, which never closes a vertex. GCP lists a goal's cables with
 * it. */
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
