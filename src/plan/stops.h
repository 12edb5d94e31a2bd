/* The states that a tour may stop in, one pool for each goal, and the costs between them.
 * Set 0 holds the start, set i + 1 is goal i's pool, and the last set holds the end. */
#ifndef PLAN_STOPS_H
#define PLAN_STOPS_H

#include "base/table.h"
#include "plan/clusters.h"
#include "plan/goal_sets.h"

/* The end of a tour that finishes at its last goal has no node, and costs nothing to reach. */
typedef struct stop {
    lift state;
    double from_home;
    int32_t set;
} stop;

typedef struct stop_pair {
    int32_t a, b;
    double cost;
} stop_pair;

typedef struct stops {
    planner *planner;
    const goal *goals;
    bool ordered;
    ARRAY(stop) all;
    index_list *pools;
    double *bounds;
    clusters clusters;
    table costs, by_state;
    ARRAY(stop_pair) wanted;
} stops;

enum { START_STOP, END_STOP };

/* `end` has no node if the tour may end anywhere. The bounds begin as straight distances. */
stops *stops_open(planner *p, const goal *goals, int32_t count, lift start, lift end);

static inline bool stops_is_open_end(const stops *s, int32_t id) {
    return s->all.items[id].state.node == NONE;
}

static inline int32_t stops_last_set(const stops *s) {
    return s->clusters.count - 1;
}

void stops_raise_bound(stops *s, int32_t set_a, int32_t set_b, double bound);

/* NONE if the state is not in the pool. */
int32_t stops_find(const stops *s, int32_t set, lift state);
/* Returns the stop, which is new to the pool only if the state is. */
int32_t stops_add(stops *s, int32_t set, lift state);
/* Adds the first states of a goal's set. */
void stops_import(stops *s, int32_t set, const state_set *listed, int32_t count);

double stops_cost(stops *s, int32_t a, int32_t b);

/* Notes a pair for stops_shorten_wanted(), which shortens them all, in batches over the pool.
 * That returns false if time ran out first. */
void stops_want(stops *s, int32_t a, int32_t b);
bool stops_shorten_wanted(stops *s);

#endif
