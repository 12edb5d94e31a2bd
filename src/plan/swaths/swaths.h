/* Lays straight swaths over what is bare, greedily: always the one that sweeps the most for its
 * length and its turn. Each begins along the border of what is bare, and each that is taken offers
 * its two neighbours. So every room gets the direction and the offset that suit it.
 *
 * The choice is Minoux's lazy greedy algorithm (1978): a swath's gain only falls as others are
 * taken, so only the best in the queue is measured again. */
#pragma once

#include "plan/swaths/directions.h"
#include "plan/tool/scanlines.h"

typedef struct swath_options {
    double price;
    double noise; /* by which ranks are scattered, so that attempts differ */
    uint64_t seed;
} swath_options;

/* Sweeps and appends them, until little enough is bare or no swath pays. */
void swaths_lay(const coverage_job *job, const directions *d, swath_options options, planner *p,
                scanlines *tally, pass_list *passes);
