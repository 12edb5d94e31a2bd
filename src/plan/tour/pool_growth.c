#include "plan/tour/pool_growth.h"

#include "plan/search/tp_search.h"
#include "plan/search/via_search.h"
#include "plan/tour/ups.h"

pool_growth *pool_growth_open(pools *s) {
    planner *p = s->planner;
    pool_growth *g = NEW_ZEROED(p->scope, pool_growth, 1);
    g->pools = s;
    g->costs = NEW_ZEROED(p->scope, goal_costs, s->gtsp.count);
    double bytes_each = 3.0 * p->space->mesh->convex_count * sizeof(cost_label) + 4096;
    g->max_open = (int32_t)greater(
        lesser(GOAL_COSTS_BYTES, (double)scope_room(p->scope) / 4) / bytes_each, 1);
    return g;
}

goal_costs *pool_goal_costs(pool_growth *g, int32_t set) {
    scope *s = g->pools->planner->scope;
    goal_costs *b = &g->costs[set];
    if (!b->scope) {
        if (g->opened.count - g->first_open == g->max_open) {
            goal_costs *oldest = &g->costs[g->opened.items[g->first_open++]];
            scope_close(oldest->scope);
            oldest->scope = NULL;
        }
        *b = (goal_costs){.scope = scope_open(s), .place = g->pools->goals[set - 1].place};
        PUSH(s, g->opened, set);
    }
    return b;
}

/* A set has 16 bits and a node 24; the memory limit keeps nodes fewer than that. */
static uint64_t search_key(int32_t set, int32_t a, int32_t b) {
    return (uint64_t)set << 48 | (uint64_t)(a < b ? a : b) << 24 | (uint64_t)(a < b ? b : a);
}

/* The best leg from the start or the end also bounds every tour's leg from there. */
int32_t pool_add_nearest(pool_growth *g, int32_t set, int32_t from) {
    pools *s = g->pools;
    uint64_t key = search_key(set, from, from);
    int32_t id = NONE;
    if (table_get_index(&g->found, key, &id)) {
        return id;
    }
    tp_leg leg =
        tp_search(s->planner, s->all.items[from].state, pool_goal_costs(g, set), POOL_LEG_STEPS);
    if ((from == START_NODE || from == END_NODE) && leg.bound < INFINITY) {
        pools_raise_bound(s, s->all.items[from].set, set, leg.bound);
    }
    id = leg.end.node == NONE ? s->sets[set].items[0] : pools_add(s, set, leg.end);
    table_put_index(s->planner->scope, &g->found, key, id);
    return id;
}

static int32_t cheaper_between(pools *s, int32_t a, int32_t b, int32_t before, int32_t after) {
    return ups_cost(s, before, b) + ups_cost(s, b, after) <
                   ups_cost(s, before, a) + ups_cost(s, a, after)
               ? b
               : a;
}

int32_t pool_add_between(pool_growth *g, int32_t set, int32_t before, int32_t after) {
    pools *s = g->pools;
    if (pools_is_open_end(s, after)) {
        return pool_add_nearest(g, set, before);
    }
    uint64_t key = search_key(set, before, after);
    int32_t id = NONE;
    if (table_get_index(&g->found, key, &id)) {
        return id;
    }
    via_query d = {.ends = {s->all.items[before].state, s->all.items[after].state},
                   .direct_to_end = gtsp_bound(&s->gtsp, set, s->all.items[after].set),
                   .wanted = s->gtsp.count <= FEW_GOALS + 2 ? VIA_CONFIGS_FOR_FEW : 1};
    via_search(s->planner, pool_goal_costs(g, set), &d);
    id = s->sets[set].items[0];
    for (int32_t i = 0; i < d.count; i++) {
        id = cheaper_between(s, id, pools_add(s, set, d.states[i]), before, after);
    }
    if (d.was_refused || d.count == 0) {
        id = cheaper_between(s, id, pool_add_nearest(g, set, before), before, after);
        id = cheaper_between(s, id, pool_add_nearest(g, set, after), before, after);
    }
    table_put_index(s->planner->scope, &g->found, key, id);
    return id;
}
