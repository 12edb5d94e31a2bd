/* Lower bounds on the UPS costs between nodes, at about a nanosecond a pair.
 *
 * The cover is a tree, so the motion between two states passes the triangle that is their lowest
 * common ancestor. No point of it is farther from home than its farthest vertex, so each state is
 * at least its own distance from home, less that, away from it. Ancestors are found as range minima
 * over the depth-first order (Bender and Farach-Colton, 2000). */
#pragma once

#include "plan/tour/pools/pools.h"

typedef struct pair_bounds {
    scope *scope;
    const cover *cover;
    const pool_node *nodes;
    int32_t node_count;
    int32_t *ranks; /* of each node, depth first through the cover */
    int32_t ranked_count;
    /* Common ancestors, as depth and then distance. Level k spans 2^k gaps between ranks. */
    uint64_t *ancestors[32];
} pair_bounds;

/* Sorts each list by rank. */
pair_bounds pair_bounds_open(scope *s, const cover *c, const pool_node *nodes, int32_t count,
                             index_list *lists, int32_t list_count);

/* Writes one row of `out` for each of `rows`. Both are lists that were given, and not empty.
 * No cost between them is under `floor`. */
void pair_bounds_fill(scope *scratch, const pair_bounds *b, const index_list *rows,
                      const index_list *columns, double floor, float *out, size_t stride);
