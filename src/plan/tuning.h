/* The constants that trade time and memory for shorter tours and more proofs. Any value of any of
 * them gives valid plans and true bounds; those that must be right are in margins.h. */
#pragma once

/* ---- Time ---- */

/* How long after the time limit a request may still look for its first valid plan. */
#define GRACE_MS 2000

/* The share of the time limit by which each phase of a tour must end. A phase that ends early
 * leaves its time to the next. */
#define UNTIL_QUICK_TRIP 0.05    /* a round trip over triangles, before any annealing */
#define UNTIL_OPEN_DISTANCES 0.3 /* of many goals with an open end */
#define UNTIL_OPEN_BOUND 0.35
#define UNTIL_SHORT_LISTS 0.4
#define UNTIL_WRAP_CURES 0.5 /* for goals that are skipped */
#define UNTIL_DISTANCES 0.5
#define UNTIL_FIRST_BOUND 0.55
#define UNTIL_POOLS 0.6
#define UNTIL_TIGHT_TRIP 0.62   /* a round trip over triangles, if the cable is nearly all used */
#define UNTIL_CENTRES 0.65      /* of clusters; their own phases share that time in the same way */
#define UNTIL_ANNEALED 0.75     /* if a round trip is to follow */
#define UNTIL_CENTRES_AGAIN 0.8 /* if the cable ends inside a cluster */
#define UNTIL_EXACT_ON_LISTS 0.8
#define UNTIL_LONG_LISTS 0.9
#define UNTIL_IMPROVED 0.97 /* the rest is for writing the answer */

/* The most that the annealing before the long proofs may take, as a share of the time limit. */
#define BRIEF_ANNEALING_SHARE 0.12

/* A tour that takes more than this share of the cable is probably held back by it. */
#define TIGHT_CABLE 0.85

/* How many tolerances, each a tenth of the last, are tried on a door before the radius is blamed.
 * Each prepares the map once more. */
enum { FINER_TOLERANCES = 2 };

/* ---- Searches over taut paths. Larger: more proofs for more time and memory. ---- */

enum {
    MAX_SEARCH_STEPS = 3000000,
    TP_LEAST_STEPS = 200000, /* that a TP search gets before a refusal, even past the time limit */
    MAX_COVER_NODES = 2000000,
    BYTES_PER_STEP = 700,         /* with two cover nodes and their cables, in half-empty arrays */
    MAX_HOME_EXPANSIONS = 200000, /* of the cost-to-go from home, once it has reached every goal */
    MAX_REOPENINGS = 32,          /* of a tangent in a cost-to-go; beyond it the bound is lowered */
    LABELS_PER_TANGENT = 4,       /* where a disc's shortest cable is sought without proof */
    POOL_LEG_STEPS = 20000,       /* for a TP search inside a tour */
};

/* The triangles that lines of sight may cross, at about 25 ns each, before a shortest cable is left
 * to the spread. Larger: more of a disc's are proven, and the others come later. */
enum { CHEAP_WORK = 8000000 };

/* A cost-to-go grows this much further than a search needs, so that two steps do not take turns
 * growing it. Larger: fewer queue operations, more of the map expanded. */
#define GROW_AHEAD 1.05

/* ---- GCP. Larger: more goals listed in full, and longer spent on lists that prove too long. The
 * limits count steps, not time, so that a cached list does not depend on the clock. ---- */

enum {
    GCP_BASE_STEPS = 30000,
    GCP_STEPS_PER_CONFIG = 400,
    WRAP_PROOF_STEPS = 100000,  /* of a search without labels, for what labels only suggest */
    WRAP_CURE_STEPS = 500000,   /* of each search for the limit that a refused goal needs */
    WRAP_SPREAD_NODES = 400000, /* after these, a reach under a rule on wrap keeps few ways */
    ZONED_WRAP_TRIES = 10,      /* limits tried for a refused goal among keep-out zones */
    GCP_UNCOUNTED = 512,        /* states sought anyway under a rule, which the count ignores */
    CONFIGS_PER_MS = 24,        /* listed over all goals; each takes some 10 microseconds */
    CONFIGS_PER_GOAL_PER_MS = 3,
    SHORT_LIST_ORDERED = 1024,
    SHORT_LIST_UNORDERED = 256,
    LONG_LIST = 8192
};

/* ---- Pools. Larger: more to combine, but slower rounds. ---- */

enum {
    FEW_GOALS = 20,     /* up to this, pools are large and Held-Karp may fit in memory */
    FEW_UNORDERED = 13, /* up to this, a tour in any order is worth trying to prove without lists */
    SOME_UNORDERED = 30, /* up to this, a round trip through a few bounds it better than moats do */
    POOL_FOR_FEW = 16,
    POOL_FOR_MANY = 2,
    MOST_RECOMBINED_EXACTLY = 10, /* goals in any order, from pools that are not complete */
    GOAL_COSTS_BYTES = 160 << 20,
    MAX_REMEMBERED_COSTS = 1 << 21,
    /* Among more goals than this, each is measured only to some times the straight distance to its
     * nearest few. */
    MOST_MEASURED_FULLY = 64,
    NEAREST_FEW = 12,
    TIMES_AS_FAR = 3
};

/* ---- Exact tours and bounds. Larger: more proofs, and longer spent on those that fail. ---- */

enum {
    BEAM_WIDTH = 12, /* labels a level in the first pass, whose tour prunes the second */
    MAX_LABELS = 1 << 21,
    MAX_OFFERS = 1 << 16,
    UNTETHERED_MAX_UNORDERED = 13,
    EXCESS_FIRST_STEPS = 512,
    EXCESS_QUICK_LEAST_STEPS = 2048, /* before the dynamic programme over triangles */
    EXCESS_QUICK_STEPS = 16384,
    EXCESS_STEPS_PER_MS = 400
};

/* The excess bound always takes this share of its steps. It takes more only if a proof would follow
 * from doublings that each gained this many times as much as the last. */
#define EXCESS_LEAST_SHARE 0.04
#define EXCESS_OPTIMISM 2.0
#define EXCESS_SEARCH_SHARE 0.92 /* of its time; the rest is for joining what it found */

/* The size of a dynamic programme that a third of the time limit buys; small ones always run. */
#define DP_MAX_FLOATS 52e6
#define DP_BOUNDS_PER_MS 2e5
#define DP_SUMS_PER_MS 2e6
#define DP_LEAST_MS 20

/* The round trip over triangles. Its outlines lie inside the obstacles by the greater of these
 * shares of the radius and of the tour. Deeper: faster rounds, but more of them. */
#define OUTLINE_DEPTH_IN_RADII 2.0
#define OUTLINE_DEPTH_IN_TOURS 2e-3
#define OUTLINE_MOST_KEPT 0.6 /* of the convex corners; with more, the real outlines are faster */
/* Another round must be able to close this share of the gap. */
#define WORTH_REFINING 0.1
/* A trip through a few goals shows how many are affordable: its time grows about as this power of
 * their number. */
#define TRIP_TIME_EXPONENT 4.0
enum { TRIP_FIRST_GOALS = 4, TRIP_MOST_ADDED = 2, TRIP_GOALS_AT_ONCE = 8 };

/* ---- Long tours. The folders anneal and moats have a tuning.h of their own. ---- */

enum { MOST_ANNEALERS = 16 };

/* Of the time left, what the moat bound may take on a thread of its own, and if the annealing is
 * waiting for that thread. Larger: a tighter bound, and a longer tour. */
#define MOAT_SHARE 0.5
#define MOAT_SHARE_ALONE 0.25

/* Goals are clustered if all lie within this share of the centres' mean spacing from a centre. More
 * centres are taken if that leaves only the second share of it. */
#define CLUSTER_WIDTH 0.15
#define CLEARER_CLUSTERS 0.5
/* Fewer centres would be no quicker to prove, and give a weaker bound. Clusters within clusters are
 * a level of their own if they are over so many times as many. */
enum { LEAST_CENTRES = 8, NEXT_LEVEL_TIMES = 3 };

/* ---- Threads. Smaller: better balance, more wake-ups. ---- */

enum {
    UPS_MOST_BATCHES = 64,
    UPS_SMALLEST_BATCH = 8,
    UPS_WORTH_THREADS = 64,
    BOUNDS_WORTH_THREADS = 200000,
    CONFIGS_PER_BATCH = 16,
    STEPS_WORTH_THREADS = 10000
};
