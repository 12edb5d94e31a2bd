#include "plan/tour/pools/pools.h"

/* NONE if the state is not in the pool. */
static int32_t pools_find(const pools *s, int32_t set, lift state) {
    int32_t id = NONE;
    table_get_index(&s->by_state, pair_key(set, state.node), &id);
    return id;
}

int32_t pools_add(pools *s, int32_t set, lift state) {
    planner *p = s->planner;
    int32_t id = pools_find(s, set, state);
    if (id == NONE) {
        ASSERT(set == 0 || set == pools_last_set(s) ||
               point_equal(state.at, s->goals[set - 1].place.at));
        id = s->all.count;
        PUSH(p->scope, s->all,
             (pool_node){state, state.node == NONE ? 0 : cover_distance(&p->configs.paths, state),
                         set});
        PUSH(p->scope, s->sets[set], id);
        table_put_index(p->scope, &s->by_state, pair_key(set, state.node), id);
    }
    return id;
}

pools *pools_open(planner *p, const goal *goals, int32_t count, lift start, lift end,
                  gtsp_cost *cost) {
    int32_t sets = count + 2, last = count + 1;
    pools *s = NEW(p->scope, pools, 1);
    *s = (pools){.planner = p,
                 .goals = goals,
                 .sets = NEW_ZEROED(p->scope, index_list, sets),
                 .bounds = NEW_ZEROED(p->scope, double, (size_t)sets *(size_t)sets)};
    bool is_ordered = p->request.task == TETHER_TASK_TMV || count == 1;
    s->gtsp = (gtsp){sets, s->sets, s->bounds, cost, s, is_ordered};
    pools_add(s, 0, start);
    pools_add(s, last, end);
    for (int32_t a = 1; a < last; a++) {
        point at = goals[a - 1].place.at;
        pools_raise_bound(s, a, 0, point_distance(at, start.at));
        pools_raise_bound(s, a, last, end.node == NONE ? 0 : point_distance(at, end.at));
        for (int32_t b = s->gtsp.ordered && a > 1 ? a - 1 : 1; b < a; b++) {
            pools_raise_bound(s, a, b, point_distance(at, goals[b - 1].place.at));
        }
    }
    return s;
}

void pools_raise_bound(pools *s, int32_t set_a, int32_t set_b, double bound) {
    size_t sets = (size_t)s->gtsp.count, a = (size_t)set_a, b = (size_t)set_b;
    s->bounds[a * sets + b] = s->bounds[b * sets + a] = greater(s->bounds[a * sets + b], bound);
}

void pools_import(pools *s, int32_t set, const config_set *listed, int32_t count) {
    count = count < listed->count ? count : listed->count;
    lift *states = config_set_lift_many(s->planner, listed, count);
    for (int32_t i = 0; i < count; i++) {
        pools_add(s, set, states[i]);
    }
    scope_free(s->planner->scope, states);
}
