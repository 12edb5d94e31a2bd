/* A lower bound on the shortest tree that joins some nodes of a graph, by Wong's dual ascent
 * (1984). */
#pragma once

#include "base/budget.h"
#include "geometry/lattice.h"

typedef struct steiner_edge {
    int32_t ends[2];
    double length;
} steiner_edge;

typedef struct steiner_problem {
    int32_t node_count;
    ARRAY(steiner_edge) edges;
    index_list terminals;
} steiner_problem;

/* The bound is true, but lower, if time runs out. `in_tree` starts false, and gets the edges of a
 * tree that is about that short. */
double steiner_lower_bound(const steiner_problem *problem, budget *b, bool *in_tree);
