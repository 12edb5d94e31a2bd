#include "plan/tour/pools/ups.h"

#include "base/clock.h"
#include "plan/core/parallel.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

static uint64_t leg_key(int32_t a, int32_t b) {
    return a < b ? pair_key(a, b) : pair_key(b, a);
}

/* Always from the older node, so that a pair has one cost to the last digit. */
static double shorten(pools *s, funnel *scratch, int32_t a, int32_t b) {
    planner *p = s->planner;
    lift from = s->all.items[a < b ? a : b].state, to = s->all.items[a < b ? b : a].state;
    if (!p->zones) {
        return funnel_shorten(scratch, &p->configs.paths, from, to, NULL);
    }
    zoned_leg found = zoned_leg_between(p, from, to, p->limit, ZONED_LEG_STEPS, NULL);
    s->has_doubtful_cost |= found.bound < found.length;
    return found.length;
}

static void make_room(pools *s) {
    if (s->costs.count >= MAX_REMEMBERED_COSTS - 1) {
        table_clear(s->planner->scope, &s->costs);
    }
}

double ups_cost(void *context, int32_t a, int32_t b) {
    pools *s = context;
    uint64_t key = leg_key(a, b);
    const double *known = table_get(&s->costs, key);
    if (known && !isnan(*known)) {
        return *known;
    }
    if (pools_is_open_end(s, a) || pools_is_open_end(s, b)) {
        return gtsp_bound(&s->gtsp, s->all.items[a].set, s->all.items[b].set);
    }
    double cost = shorten(s, &s->planner->funnel, a, b);
    s->planner->stats->ups++;
    make_room(s);
    table_put(s->planner->scope, &s->costs, key, cost);
    return cost;
}

void ups_want(pools *s, int32_t a, int32_t b) {
    if (!pools_is_open_end(s, b) && !table_get(&s->costs, leg_key(a, b))) {
        if (s->wanted.count == 0) {
            make_room(s);
        }
        table_put(s->planner->scope, &s->costs, leg_key(a, b), NAN);
        PUSH(s->planner->scope, s->wanted, (ups_pair){a, b, NAN});
    }
}

static int32_t batch_size(const pools *s) {
    return s->wanted.count < UPS_WORTH_THREADS
               ? UPS_WORTH_THREADS
               : UPS_SMALLEST_BATCH + s->wanted.count / UPS_MOST_BATCHES;
}

static void shorten_batch(budget *worker, void *argument, int32_t batch) {
    pools *s = argument;
    funnel scratch = {.scope = worker->scope};
    budget_expired(worker);
    int32_t end = (batch + 1) * batch_size(s);
    for (int32_t i = end - batch_size(s); i < s->wanted.count && i < end && !budget_tick(worker);
         i++) {
        ups_pair *pair = &s->wanted.items[i];
        pair->cost = shorten(s, &scratch, pair->a, pair->b);
    }
}

bool ups_shorten_wanted(pools *s) {
    planner *p = s->planner;
    double began = clock_ms();
    int32_t batches = (s->wanted.count + batch_size(s) - 1) / batch_size(s);
    for (int32_t i = 0; p->zones && i < batches; i++) { /* these searches add to the cover */
        shorten_batch(&p->budget, s, i);
    }
    planner_parallel_for(p, p->zones ? 0 : batches, shorten_batch, s);
    for (int32_t i = 0; i < s->wanted.count; i++) {
        const ups_pair *pair = &s->wanted.items[i];
        table_put(p->scope, &s->costs, leg_key(pair->a, pair->b), pair->cost);
        p->stats->ups += !isnan(pair->cost);
    }
    s->wanted.count = 0;
    p->stats->ups_ms += clock_ms() - began;
    return !budget_expired(&p->budget);
}
