#include "plan/course/search.h"

#include "base/clock.h"
#include "plan/core/parallel.h"
#include "plan/course/tuning.h"

typedef struct searcher {
    scope *memory;
    attempt best;
} searcher;

typedef struct search {
    groundwork ground;
    atomic_bool has_ended;
    searcher searchers[MOST_SEARCHERS];
} search;

static void release_attempts(void *resource) {
    const search *all = resource;
    for (int i = 0; i < MOST_SEARCHERS; i++) {
        if (all->searchers[i].memory) {
            scope_close(all->searchers[i].memory);
        }
    }
}

static bool is_better(const attempt *a, const attempt *b) {
    return a->left && (!b->left || a->shortfall < b->shortfall ||
                       (a->shortfall == b->shortfall && a->plan.cost < b->plan.cost));
}

/* Only a searcher's first attempt may run into the grace period, since it has no plan until then.
 */
static void work(budget *worker, void *argument, int32_t index) {
    search *all = argument;
    const planner *p = all->ground.job->planner;
    searcher *own = &all->searchers[index];
    double deadline = planner_deadline(p, UNTIL_IMPROVED), longest_ms = 0;
    double patience = COVERAGE_PATIENCE * p->request.time_limit_ms / 1000;
    const double styles[] = {SMALL_ISLAND, TINY_ISLAND, INFINITY};
    double best_style = styles[0];
    for (int32_t number = 0, idle = 0;
         (index == 0 && number == 0) || (!all->has_ended && idle < patience &&
                                         clock_ms() + longest_ms < deadline + worker->credit_ms);
         number++) {
        double began = clock_ms();
        bool is_met = own->best.left && own->best.shortfall == 0;
        attempt_options options = {
            (uint64_t)(number * MOST_SEARCHERS + index),
            number < 3 || number % 3 == 0 ? styles[(index + number + number / 3) % 3] : best_style,
            is_met ? own->best.plan.cost : INFINITY, deadline};
        budget b = index == 0 && number == 0 ? *worker : budget_until(*worker, deadline);
        scope *memory = scope_open(worker->scope);
        attempt found = attempt_coverage(&all->ground, options, &b, memory);
        idle++;
        if (is_better(&found, &own->best)) {
            scope_detach(memory);
            scope *old = own->memory;
            *own = (searcher){memory, found};
            memory = old;
            best_style = options.least_island;
            idle = 0;
        }
        if (memory) {
            scope_close(memory);
        }
        longest_ms = greater(longest_ms, clock_ms() - began);
    }
    all->has_ended = true;
}

attempt coverage_search(const coverage_job *job) {
    planner *p = job->planner;
    search *all = NEW_ZEROED(p->scope, search, 1);
    scope_defer(p->scope, release_attempts, all);
    all->ground = (groundwork){job, directions_find(p->scope, job), headlands_find(p->scope, job)};
    planner_parallel_for(p, MOST_SEARCHERS, work, all);
    const attempt *best = &all->searchers[0].best;
    for (int i = 1; i < MOST_SEARCHERS; i++) {
        best = is_better(&all->searchers[i].best, best) ? &all->searchers[i].best : best;
    }
    if (!best->left) {
        planner_out_of_time(p, p->scope);
    }
    return *best;
}
