/* A heuristic for the shortest cables of a disc, in polynomial time, for where CABLE_BOUND is too
 * loose: a wide robot weaves between posts that its cable passes in a straight line.
 *
 * It is a label-setting search that keeps k labels at each tangent, ranked by the real cable to the
 * obstacle there. One label would be exact if the cable kept touching that obstacle; the others
 * cover cases where it passes a little beside it. Nothing proves that k is enough. */
#pragma once

#include "plan/cover/taut_tree.h"

typedef struct k_label_options {
    const cost_to_go *to_target; /* by CABLE_BOUND */
    int32_t labels;              /* paths that go on from each tangent */
    double longest;
    /* Hears of each path that arrives, and returns the longest cable that is still of interest. */
    double (*arrive)(void *context, lift state);
    void *context;
} k_label_options;

/* Searches from the root of `r`. Returns false if time or room ran out first. */
bool k_label_search(budget *b, config_cover *r, k_label_options options);
