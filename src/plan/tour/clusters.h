/* Finds goals that lie in clusters, picks a centre for each, and turns a tour of the centres into
 * one of all the goals. This is multilevel refinement (Walshaw, 2002): annealing moves goals among
 * their nearest neighbours, so alone it cannot choose the order of clusters or the ways between. */
#pragma once

#include "plan/tour/pools/pools.h"

typedef struct clusters {
    pools *pools;
    int32_t count; /* 0 if the goals are not clustered */
    double width;  /* about how far a goal may be from its centre */
    goal *centres; /* in the order of their sets */
    int32_t *sets; /* of the centres, and then of the others in the order in which they are added */
    int32_t *nearest; /* by set: an earlier one of those, or the start */
} clusters;

/* Each goal's pool must have a state. Of clusters within clusters, it finds the smallest. */
clusters clusters_find(pools *all);

/* `centres` is a tour of `coarse`, the centres' own pools. Replaces `best` if that leads to a
 * shorter tour. Returns whether the cable let each goal lie as its nearest does. */
bool clusters_expand(const clusters *c, const pools *coarse, const tour *centres, tour *best);
