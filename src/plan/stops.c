#include "plan/stops.h"

#include "base/clock.h"

/* Many small batches leave no thread idle for long at the end; a few pairs are not worth waking
 * one. */
enum { MOST_BATCHES = 64, SMALLEST_BATCH = 8, FEWEST_TO_SPREAD = 64 };
enum { MAX_REMEMBERED = 1 << 21 };

static double cost_between(void *context, int32_t a, int32_t b) {
    return stops_cost(context, a, b);
}

static uint64_t state_key(int32_t set, lift state) {
    return (uint64_t)(set + 1) << 32 | (uint32_t)state.node;
}

int32_t stops_find(const stops *s, int32_t set, lift state) {
    const double *known = table_get(&s->by_state, state_key(set, state));
    return known ? (int32_t)*known : NONE;
}

int32_t stops_add(stops *s, int32_t set, lift state) {
    planner *p = s->planner;
    int32_t id = stops_find(s, set, state);
    if (id == NONE) {
        id = s->all.count;
        PUSH(p->scope, s->all,
             (stop){state, state.node == NONE ? 0 : cover_distance(&p->rig.paths, state), set});
        PUSH(p->scope, s->pools[set], id);
        table_put(p->scope, &s->by_state, state_key(set, state), id);
    }
    return id;
}

stops *stops_open(planner *p, const goal *goals, int32_t count, lift start, lift end) {
    int32_t sets = count + 2, last = count + 1;
    stops *s = NEW(p->scope, stops, 1);
    *s = (stops){.planner = p,
                 .goals = goals,
                 .ordered = p->request.task == TETHER_TASK_TMV || count == 1,
                 .pools = NEW_ZEROED(p->scope, index_list, sets),
                 .bounds = NEW_ZEROED(p->scope, double, (size_t)sets *(size_t)sets)};
    s->clusters = (clusters){sets, s->pools, s->bounds, cost_between, s};
    stops_add(s, 0, start);
    stops_add(s, last, end);
    for (int32_t a = 1; a < last; a++) {
        spot at = goals[a - 1].place.at;
        stops_raise_bound(s, a, 0, spot_distance(at, start.at));
        stops_raise_bound(s, a, last, end.node == NONE ? 0 : spot_distance(at, end.at));
        for (int32_t b = s->ordered && a > 1 ? a - 1 : 1; b < a; b++) {
            stops_raise_bound(s, a, b, spot_distance(at, goals[b - 1].place.at));
        }
    }
    return s;
}

void stops_raise_bound(stops *s, int32_t set_a, int32_t set_b, double bound) {
    size_t sets = (size_t)s->clusters.count, a = (size_t)set_a, b = (size_t)set_b;
    s->bounds[a * sets + b] = s->bounds[b * sets + a] = greater(s->bounds[a * sets + b], bound);
}

void stops_import(stops *s, int32_t set, const state_set *listed, int32_t count) {
    count = count < listed->count ? count : listed->count;
    lift *states = state_set_lift_many(s->planner, listed, count);
    for (int32_t i = 0; i < count; i++) {
        stops_add(s, set, states[i]);
    }
    scope_free(s->planner->scope, states);
}

static uint64_t pair_key(int32_t a, int32_t b) {
    return a < b ? (uint64_t)a << 32 | (uint32_t)b : (uint64_t)b << 32 | (uint32_t)a;
}

/* Always from the older stop, so that a pair has one cost to the last digit. */
static double shorten(const stops *s, funnel *scratch, int32_t a, int32_t b) {
    const stop *all = s->all.items;
    return funnel_shorten(scratch, &s->planner->rig.paths, all[a < b ? a : b].state,
                          all[a < b ? b : a].state, NULL);
}

static void make_room(stops *s) {
    if (s->costs.count >= MAX_REMEMBERED - 1) {
        table_clear(s->planner->scope, &s->costs);
    }
}

double stops_cost(stops *s, int32_t a, int32_t b) {
    uint64_t key = pair_key(a, b);
    const double *known = table_get(&s->costs, key);
    if (known && !isnan(*known)) {
        return *known;
    }
    if (stops_is_open_end(s, a) || stops_is_open_end(s, b)) {
        return 0;
    }
    double cost = shorten(s, &s->planner->funnel, a, b);
    s->planner->stats->ups++;
    make_room(s);
    table_put(s->planner->scope, &s->costs, key, cost);
    return cost;
}

void stops_want(stops *s, int32_t a, int32_t b) {
    if (!stops_is_open_end(s, b) && !table_get(&s->costs, pair_key(a, b))) {
        if (s->wanted.count == 0) {
            make_room(s);
        }
        table_put(s->planner->scope, &s->costs, pair_key(a, b), NAN);
        PUSH(s->planner->scope, s->wanted, (stop_pair){a, b, NAN});
    }
}

static int32_t batch_size(const stops *s) {
    return s->wanted.count < FEWEST_TO_SPREAD ? FEWEST_TO_SPREAD
                                              : SMALLEST_BATCH + s->wanted.count / MOST_BATCHES;
}

static void shorten_batch(budget *worker, void *argument, int32_t batch) {
    const stops *s = argument;
    funnel scratch = {.scope = worker->scope};
    budget_expired(worker);
    int32_t end = (batch + 1) * batch_size(s);
    for (int32_t i = end - batch_size(s); i < s->wanted.count && i < end && !budget_tick(worker);
         i++) {
        stop_pair *pair = &s->wanted.items[i];
        pair->cost = shorten(s, &scratch, pair->a, pair->b);
    }
}

bool stops_shorten_wanted(stops *s) {
    planner *p = s->planner;
    double began = clock_ms();
    planner_spread(p, (s->wanted.count + batch_size(s) - 1) / batch_size(s), shorten_batch, s);
    for (int32_t i = 0; i < s->wanted.count; i++) {
        const stop_pair *pair = &s->wanted.items[i];
        table_put(p->scope, &s->costs, pair_key(pair->a, pair->b), pair->cost);
        p->stats->ups += !isnan(pair->cost);
    }
    s->wanted.count = 0;
    p->stats->ups_ms += clock_ms() - began;
    return !budget_expired(&p->budget);
}
