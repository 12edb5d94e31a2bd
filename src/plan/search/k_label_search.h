/* The shortest cables of a disc in polynomial time, for where the listing's bound is too loose: a
 * wide robot weaves between posts that its cable passes in a straight line.
 *
 * Paths are ranked by their real cable to the obstacle that they last went around, and only the
 * best few go on from each tangent. The best could do without the others if its cable kept touching
 * that obstacle; the others cover the cases where it passes a little beside it. */
#ifndef PLAN_SEARCH_K_LABEL_SEARCH_H
#define PLAN_SEARCH_K_LABEL_SEARCH_H

#include "plan/cover/taut_tree.h"

/* Enough to find the one shortest cable. */
enum { LABELS_PER_TANGENT = 4 };

typedef struct k_label_options {
    const cost_to_go *to_target; /* by CABLE_BOUND */
    int32_t rivals;              /* paths that go on from each tangent */
    double longest;
    /* Hears of each path that arrives, and returns the longest cable that is still of interest. */
    double (*arrive)(void *context, lift state);
    void *context;
} k_label_options;

/* Searches from the rig's root. Returns false if time or room ran out first. */
bool k_label_search(budget *b, config_cover *r, k_label_options order);

#endif
