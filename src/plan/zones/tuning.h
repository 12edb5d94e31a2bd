/* Any values give valid plans and true bounds. Larger: more proofs, for more time. */
#pragma once

enum {
    ZONED_LEG_STEPS = 30000, /* of a search that only tries a leg out */
    FIRST_LEG_STEPS = 2000,  /* to the state that would be best without zones */
    GOAL_LEG_STEPS = 150000, /* of the search for the best state at the one goal */
    CHAIN_STEPS = 10000,     /* of the same search inside a tour */
    UNFOLDED_STEPS = 2000,   /* after which it is worth asking whether the class is barred */
    ANNEALED_LEG_STEPS = 4000,
    UNGUIDED_CORNERS = 500, /* that these pass before they also ask what the cable forces */
    GUIDE_STEPS = 2000,     /* for each such question */
    STATES_TRIED = 4,       /* at a goal, before the flood is asked for one */
    LISTED_AMONG_ZONES = 4, /* times as many states as are asked for, since some are barred */
    /* The flood drops a cable once so many others are shorter at both ends of an edge. A small map
     * gets more of them, up to the second number, as far as this many visits allow. */
    LEAST_RIVALS = 2,
    MOST_RIVALS = 32,
    FLOOD_VISITS = 20000
};

/* The shares of the time limit by which the phases of a tour must end. */
#define UNTIL_WITHOUT_ZONES 0.4
#define UNTIL_ZONED_LEGS 0.6
#define UNTIL_ZONED_POOLS 0.75
#define UNTIL_ZONED_ANNEALING 0.92 /* its legs are then measured with the cable */

/* What the annealer pays for a leg that zones bar, in widths of the lattice. */
#define BARRED_LEG 16.0
