#include "plan/tour/pools.h"

#include "base/clock.h"

/* Many small batches leave no thread idle for long at the end; a few pairs are not worth waking
 * one. */
enum { MOST_BATCHES = 64, SMALLEST_BATCH = 8, FEWEST_TO_SPREAD = 64 };
enum { MAX_REMEMBERED = 1 << 21 };

static double cost_between(void *context, int32_t a, int32_t b) {
    return pools_cost(context, a, b);
}

static uint64_t state_key(int32_t set, lift state) {
    return (uint64_t)(set + 1) << 32 | (uint32_t)state.node;
}

int32_t pools_find(const pools *s, int32_t set, lift state) {
    const double *known = table_get(&s->by_state, state_key(set, state));
    return known ? (int32_t)*known : NONE;
}

int32_t pools_add(pools *s, int32_t set, lift state) {
    planner *p = s->planner;
    int32_t id = pools_find(s, set, state);
    if (id == NONE) {
        id = s->all.count;
        PUSH(p->scope, s->all,
             (pool_node){state, state.node == NONE ? 0 : cover_distance(&p->configs.paths, state),
                         set});
        PUSH(p->scope, s->sets[set], id);
        table_put(p->scope, &s->by_state, state_key(set, state), id);
    }
    return id;
}

pools *pools_open(planner *p, const goal *goals, int32_t count, lift start, lift end) {
    int32_t sets = count + 2, last = count + 1;
    pools *s = NEW(p->scope, pools, 1);
    *s = (pools){.planner = p,
                 .goals = goals,
                 .ordered = p->request.task == TETHER_TASK_TMV || count == 1,
                 .sets = NEW_ZEROED(p->scope, index_list, sets),
                 .bounds = NEW_ZEROED(p->scope, double, (size_t)sets *(size_t)sets)};
    s->gtsp = (gtsp){sets, s->sets, s->bounds, cost_between, s};
    pools_add(s, 0, start);
    pools_add(s, last, end);
    for (int32_t a = 1; a < last; a++) {
        point at = goals[a - 1].place.at;
        pools_raise_bound(s, a, 0, point_distance(at, start.at));
        pools_raise_bound(s, a, last, end.node == NONE ? 0 : point_distance(at, end.at));
        for (int32_t b = s->ordered && a > 1 ? a - 1 : 1; b < a; b++) {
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

static uint64_t pair_key(int32_t a, int32_t b) {
    return a < b ? (uint64_t)a << 32 | (uint32_t)b : (uint64_t)b << 32 | (uint32_t)a;
}

/* Always from the older stop, so that a pair has one cost to the last digit. */
static double shorten(const pools *s, funnel *scratch, int32_t a, int32_t b) {
    const pool_node *all = s->all.items;
    return funnel_shorten(scratch, &s->planner->configs.paths, all[a < b ? a : b].state,
                          all[a < b ? b : a].state, NULL);
}

static void make_room(pools *s) {
    if (s->costs.count >= MAX_REMEMBERED - 1) {
        table_clear(s->planner->scope, &s->costs);
    }
}

double pools_cost(pools *s, int32_t a, int32_t b) {
    uint64_t key = pair_key(a, b);
    const double *known = table_get(&s->costs, key);
    if (known && !isnan(*known)) {
        return *known;
    }
    if (pools_is_open_end(s, a) || pools_is_open_end(s, b)) {
        return 0;
    }
    double cost = shorten(s, &s->planner->funnel, a, b);
    s->planner->stats->ups++;
    make_room(s);
    table_put(s->planner->scope, &s->costs, key, cost);
    return cost;
}

void pools_want(pools *s, int32_t a, int32_t b) {
    if (!pools_is_open_end(s, b) && !table_get(&s->costs, pair_key(a, b))) {
        if (s->wanted.count == 0) {
            make_room(s);
        }
        table_put(s->planner->scope, &s->costs, pair_key(a, b), NAN);
        PUSH(s->planner->scope, s->wanted, (ups_pair){a, b, NAN});
    }
}

static int32_t batch_size(const pools *s) {
    return s->wanted.count < FEWEST_TO_SPREAD ? FEWEST_TO_SPREAD
                                              : SMALLEST_BATCH + s->wanted.count / MOST_BATCHES;
}

static void shorten_batch(budget *worker, void *argument, int32_t batch) {
    const pools *s = argument;
    funnel scratch = {.scope = worker->scope};
    budget_expired(worker);
    int32_t end = (batch + 1) * batch_size(s);
    for (int32_t i = end - batch_size(s); i < s->wanted.count && i < end && !budget_tick(worker);
         i++) {
        ups_pair *pair = &s->wanted.items[i];
        pair->cost = shorten(s, &scratch, pair->a, pair->b);
    }
}

bool pools_shorten_wanted(pools *s) {
    planner *p = s->planner;
    double began = clock_ms();
    planner_parallel_for(p, (s->wanted.count + batch_size(s) - 1) / batch_size(s), shorten_batch,
                         s);
    for (int32_t i = 0; i < s->wanted.count; i++) {
        const ups_pair *pair = &s->wanted.items[i];
        table_put(p->scope, &s->costs, pair_key(pair->a, pair->b), pair->cost);
        p->stats->ups += !isnan(pair->cost);
    }
    s->wanted.count = 0;
    p->stats->ups_ms += clock_ms() - began;
    return !budget_expired(&p->budget);
}
