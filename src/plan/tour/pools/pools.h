/* A tour as a GTSP. Each goal has a pool of admissible states, which is its set of nodes, and a
 * cost is the length of the shortest motion between two states (UPS). Set 0 holds the start, set
 * i + 1 is goal i's pool, and the last set holds the end. */
#pragma once

#include "base/table.h"
#include "gtsp/gtsp.h"
#include "plan/gcp/config_cache.h"

/* A node of the GTSP. An open end, where the tour finishes at its last goal, has no state: its
 * `state.node` is NONE. The cost to it is the bound between the sets. That is 0, except from a goal
 * that must not be last, where it is more than any tour. */
typedef struct pool_node {
    lift state;
    double from_home;
    int32_t set;
} pool_node;

typedef struct ups_pair {
    int32_t a, b;
    double cost;
} ups_pair;

typedef struct pools {
    planner *planner;
    const goal *goals;

    ARRAY(pool_node) all;
    index_list *sets;
    double *bounds;
    gtsp gtsp;
    table costs, by_state;
    ARRAY(ups_pair) wanted;
    bool has_doubtful_cost; /* around zones: INFINITY only because the search gave up */
} pools;

enum { START_NODE, END_NODE };

/* `end` has no cover node for an open end. The bounds begin as straight distances. `cost` gets the
 * pools as its context. */
pools *pools_open(planner *p, const goal *goals, int32_t count, lift start, lift end,
                  gtsp_cost *cost);

static inline bool pools_is_open_end(const pools *s, int32_t id) {
    return s->all.items[id].state.node == NONE;
}

static inline int32_t pools_last_set(const pools *s) {
    return s->gtsp.count - 1;
}

/* Whether the last goal is the request's finish, which must be visited last. */
static inline bool pools_have_final_goal(const pools *s) {
    return s->gtsp.count > 2 && s->goals[s->gtsp.count - 3].index == NONE;
}

void pools_raise_bound(pools *s, int32_t set_a, int32_t set_b, double bound);

/* Returns the node, which is new to the pool only if the state is. */
int32_t pools_add(pools *s, int32_t set, lift state);
/* Adds the first states of a goal's set. */
void pools_import(pools *s, int32_t set, const config_set *listed, int32_t count);
