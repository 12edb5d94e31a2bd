#include "plan/tour/excess/excess_bound.h"

#include "base/clock.h"
#include "plan/core/time_limit.h"
#include "plan/tour/excess/excess_search.h"

/* Each doubling gains about as much as the one before, or a little more. */
static bool is_worth_more(const planner *p, bool persists, double steps, double gain, double gap) {
    double most = persists
                      ? lesser(EXCESS_STEPS_PER_MS * p->request.time_limit_ms, MAX_SEARCH_STEPS)
                      : EXCESS_QUICK_STEPS;
    double least = persists ? EXCESS_LEAST_SHARE * most : EXCESS_QUICK_LEAST_STEPS;
    return steps < least || EXCESS_OPTIMISM * gain * log2(most / steps) > gap;
}

typedef struct search_round {
    excess_search *search;
    int32_t steps;
    bool is_whole;
} search_round;

static void run_round(void *argument) {
    search_round *r = argument;
    r->is_whole = excess_search_advance(r->search, r->steps);
}

static void raise_in_rounds(half_tours *halves, cost_cache *r, tour *best, double *bound,
                            bool persists) {
    planner *p = r->pools->planner;
    double search_until = clock_ms() + EXCESS_SEARCH_SHARE * (p->budget.deadline_ms - clock_ms());
    search_round next = {excess_search_open(halves, r, best), EXCESS_FIRST_STEPS, true};
    double reached = excess_search_frontier(next.search);
    *bound = greater(*bound, reached);
    for (int32_t done = next.steps; next.is_whole; next.steps = done, done *= 2) {
        planner_run_phase(p, search_until, run_round, &next);
        if (!half_tours_join(halves, best)) {
            return;
        }
        double gain = excess_search_frontier(next.search) - reached;
        reached += gain;
        *bound = greater(*bound, reached);
        if (!is_worth_more(p, persists, done, gain, best->length - reached)) {
            return;
        }
    }
}

void excess_bound(cost_cache *r, tour *best, double *bound, bool persists) {
    pools *all = r->pools;
    planner *p = all->planner;
    if (!all->gtsp.ordered && all->gtsp.count - 2 > UNTETHERED_MAX_UNORDERED) {
        return;
    }
    int32_t nodes = p->configs.paths.nodes.count, states = all->all.count;
    half_tours halves = {.scope = scope_open(p->scope), .pools = all};
    raise_in_rounds(&halves, r, best, bound, persists);
    scope_close(halves.scope);
    if (all->all.count == states) {
        config_cover_truncate(&p->configs, nodes);
    }
}
