/* What trades time and memory for a shorter annealed tour. Any value of any of these gives a valid
 * one. */
#pragma once

/* Candidate lists. Larger: more kinds of move, and longer before the first. */
enum {
    NEIGHBOURS_PER_SITE = 16,
    CLASSES_PER_TRIANGLE = 2,
    MAX_APPROACHES = 4000000, /* over all sites */
    NEIGHBOUR_BATCHES = 16
};

/* Memory. Larger: less geometry, more misses in the processor's cache. */
enum { LEGS_REMEMBERED_PER_SITE = 256, MAX_REMEMBERED_LEGS = 1 << 18, ANNEAL_SPARE_NODES = 300000 };

/* The mix of moves. Those along legs cost some fifty times as much as those to neighbours, and
 * matter most among few goals. */
enum {
    MOVES_PER_BATCH = 256,
    OBSTACLE_MOVES = 2,
    LEG_MOVES = 6,
    MORE_MOVES = 280, /* of each of the two, over the sites */
    SEGMENTS_PER_BRANCH = 6,
    LONGEST_CIRCLING = 600,      /* in half-edges */
    MOVES_PER_SPLIT_SEARCH = 30, /* for each site */
    TIED_SITES_PER_SPLIT = 8,    /* free sites get a split each */
    REPAIR_LEGS_TRIED = 48
};
#define LONGEST_OTHER_SIDE 1.2 /* as a share of the leg */

/* One run. Temperatures are shares of a mean leg, and penalties lengths for a length of overdraw.
 * Hotter and longer leaves more local optima, but fits fewer runs. */
#define FIRST_TEMPERATURE 0.3
#define LAST_TEMPERATURE 0.04
/* Legs counted into that mean, since those of few goals are far longer than a move. */
#define MORE_LEGS 30
#define FIRST_PENALTY 30 /* over the sites, since a branch has more goals to pay it among many */
#define LAST_PENALTY 6
#define UNTIL_REPAIR 0.55
#define UNTIL_QUENCH 0.95
#define RUN_MOVES 1400 /* for each site, at a time limit of 1 s */

/* Runs without a gain that count as convergence at a time limit of 1 s, and how much longer than
 * the best tour a run may end before the next one starts from the best again. */
#define ANNEAL_PATIENCE 10
#define RETURN_TO_BEST 1.005
