/* The stages of a tour's dynamic programme, with a lower bound on what remains after each choice.
 *
 * A stage is what has been visited: a count of goals if their order is given, else a bit for each
 * (Held and Karp, 1962). The nodes in play are numbered in one run, set after set, as columns. */
#pragma once

#include "plan/tour/pools/pools.h"

typedef struct dp_bounds {
    pools *pools;
    int32_t *firsts;     /* each set's first column, and then the number of columns */
    int32_t *ids, *sets; /* by column; NONE in padding */
    float **rows;        /* by column: bounds on the costs to the next stage's columns */
    float *ahead;
    size_t ahead_count;
    double safety; /* what rounding leaves of a sum from `ahead` */
} dp_bounds;

/* The columns that may come next, and a bound on the rest of the tour after each. */
typedef struct stage_view {
    int32_t first, count;
    const float *ahead;
} stage_view;

/* Whether sets of these sizes can be solved within the request's time and memory. */
bool dp_is_affordable(const pools *all, const int32_t *sizes);

/* `lists` are the nodes in play, by set, and get sorted. Returns NULL if time runs out. */
dp_bounds *dp_bounds_build(scope *s, pools *all, index_list *lists);

stage_view dp_stage_view(const dp_bounds *g, int32_t stage);

static inline int32_t stage_after(const dp_bounds *g, int32_t stage, int32_t column) {
    return g->pools->gtsp.ordered ? stage + 1 : stage | 1 << (g->sets[column] - 1);
}
