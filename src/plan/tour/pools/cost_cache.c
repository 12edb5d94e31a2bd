#include "plan/tour/pools/cost_cache.h"

cost_cache *cost_cache_open(pools *s) {
    planner *p = s->planner;
    cost_cache *g = NEW_ZEROED(p->scope, cost_cache, 1);
    g->pools = s;
    g->costs = NEW_ZEROED(p->scope, goal_costs, s->gtsp.count);
    double bytes_each = 3.0 * p->space->mesh->convex_count * sizeof(cost_label) + 4096;
    g->max_open = (int32_t)greater(
        lesser(GOAL_COSTS_BYTES, (double)scope_room(p->scope) / 4) / bytes_each, 1);
    return g;
}

goal_costs *cost_cache_get(cost_cache *g, int32_t set) {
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
