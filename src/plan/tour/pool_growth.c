#include "plan/tour/pool_growth.h"

enum { FIELD_BYTES = 160 << 20, LEG_STEPS = 20000 };
/* More states give the dynamic programme more to combine, but slow a search over many goals. */
enum { FEW_GOALS = 16 };

pool_growth *pool_growth_open(pools *s) {
    planner *p = s->planner;
    pool_growth *r = NEW_ZEROED(p->scope, pool_growth, 1);
    r->pools = s;
    r->goal_costs = NEW_ZEROED(p->scope, goal_costs, s->gtsp.count);
    double field_bytes = 3.0 * p->space->mesh->convex_count * sizeof(cost_label) + 4096;
    r->max_lit =
        (int32_t)greater(lesser(FIELD_BYTES, (double)scope_room(p->scope) / 4) / field_bytes, 1);
    return r;
}

goal_costs *pool_goal_costs(pool_growth *r, int32_t set) {
    scope *s = r->pools->planner->scope;
    goal_costs *b = &r->goal_costs[set];
    if (!b->scope) {
        if (r->lit.count - r->first_lit == r->max_lit) {
            goal_costs *oldest = &r->goal_costs[r->lit.items[r->first_lit++]];
            scope_close(oldest->scope);
            oldest->scope = NULL;
        }
        *b = (goal_costs){.scope = scope_open(s), .place = r->pools->goals[set - 1].place};
        PUSH(s, r->lit, set);
    }
    return b;
}

/* A set has 16 bits and a stop 24; the memory limit keeps stops fewer than that. */
static uint64_t search_key(int32_t set, int32_t a, int32_t b) {
    return (uint64_t)set << 48 | (uint64_t)(a < b ? a : b) << 24 | (uint64_t)(a < b ? b : a);
}

/* The best leg from the start or the end also bounds every tour's leg from there. */
int32_t pool_add_nearest(pool_growth *r, int32_t set, int32_t from) {
    pools *s = r->pools;
    uint64_t key = search_key(set, from, from);
    const double *known = table_get(&r->found, key);
    if (known) {
        return (int32_t)*known;
    }
    tp_leg leg =
        tp_search(s->planner, s->all.items[from].state, pool_goal_costs(r, set), LEG_STEPS);
    if ((from == START_NODE || from == END_NODE) && leg.bound < INFINITY) {
        pools_raise_bound(s, s->all.items[from].set, set, leg.bound);
    }
    int32_t id = leg.end.node == NONE ? s->sets[set].items[0] : pools_add(s, set, leg.end);
    table_put(s->planner->scope, &r->found, key, id);
    return id;
}

static int32_t cheaper_between(pools *s, int32_t a, int32_t b, int32_t before, int32_t after) {
    return pools_cost(s, before, b) + pools_cost(s, b, after) <
                   pools_cost(s, before, a) + pools_cost(s, a, after)
               ? b
               : a;
}

int32_t pool_add_between(pool_growth *r, int32_t set, int32_t before, int32_t after) {
    pools *s = r->pools;
    if (pools_is_open_end(s, after)) {
        return pool_add_nearest(r, set, before);
    }
    uint64_t key = search_key(set, before, after);
    const double *known = table_get(&r->found, key);
    if (known) {
        return (int32_t)*known;
    }
    via_query d = {.ends = {s->all.items[before].state, s->all.items[after].state},
                   .direct_to_end = gtsp_bound(&s->gtsp, set, s->all.items[after].set),
                   .wanted = s->gtsp.count <= FEW_GOALS + 2 ? 3 : 1};
    via_search(s->planner, pool_goal_costs(r, set), &d);
    int32_t best = s->sets[set].items[0];
    for (int32_t i = 0; i < d.count; i++) {
        best = cheaper_between(s, best, pools_add(s, set, d.states[i]), before, after);
    }
    if (d.was_refused || d.count == 0) {
        best = cheaper_between(s, best, pool_add_nearest(r, set, before), before, after);
        best = cheaper_between(s, best, pool_add_nearest(r, set, after), before, after);
    }
    table_put(s->planner->scope, &r->found, key, best);
    return best;
}
