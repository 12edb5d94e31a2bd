#include "plan/course/search.h"

#include "base/clock.h"
#include "plan/core/parallel.h"
#include "plan/core/time_limit.h"
#include "plan/course/tuning.h"

typedef struct search {
    groundwork ground;
    atomic_bool has_ended, is_barred;
    attempt best[MOST_SEARCHERS]; /* of each searcher */
    scope **memory;               /* of those */
} search;

static bool is_better(const attempt *a, const attempt *b) {
    return a->left && (!b->left || a->shortfall < b->shortfall ||
                       (a->shortfall == b->shortfall && a->plan.cost < b->plan.cost));
}

typedef struct trial {
    const groundwork *ground;
    attempt_options options;
    budget budget;
    scope *memory;
    attempt found;
} trial;

static void run_trial(scope *s __attribute__((unused)), void *argument) {
    trial *t = argument;
    t->found = attempt_coverage(t->ground, t->options, &t->budget, t->memory);
}

/* Returns whether it is the searcher's best. The very first one may take the grace period, since
 * there is no plan until then. The others must not cost the plan by running out of room. */
static bool try_once(search *all, int32_t index, budget *worker, attempt_options options) {
    bool is_first = options.seed == 0;
    trial t = {&all->ground, options,
               is_first ? *worker : budget_until(*worker, options.deadline_ms),
               .memory = scope_open(worker->scope)};
    scope_try(worker->scope, run_trial, &t, is_first ? 0 : 1U << TETHER_TOO_LARGE);
    if (t.found.is_barred) {
        all->is_barred = true;
    }
    if (!is_better(&t.found, &all->best[index])) {
        scope_close(t.memory);
        return false;
    }
    if (all->memory[index]) {
        scope_close(all->memory[index]);
    }
    scope_detach(t.memory);
    all->memory[index] = t.memory;
    all->best[index] = t.found;
    return true;
}

/* Most attempts have headlands if the best so far does. */
static void work(budget *worker, void *argument, int32_t index) {
    search *all = argument;
    const planner *p = all->ground.job->planner;
    const attempt *own = &all->best[index];
    double deadline = planner_deadline(p, UNTIL_IMPROVED), longest_ms = 0;
    bool best_has_headlands = true;
    double patience = COVERAGE_PATIENCE * p->request.time_limit_ms / 1000;
    for (int32_t number = 0, idle = 0;
         index + number == 0 || (!all->has_ended && idle < patience &&
                                 clock_ms() + longest_ms < deadline + worker->credit_ms);
         number++) {
        double began = clock_ms();
        bool is_met = own->left && own->shortfall == 0;
        attempt_options options = {(uint64_t)(number * MOST_SEARCHERS + index),
                                   best_has_headlands != (number % 4 == 1),
                                   is_met ? own->plan.cost : INFINITY, deadline};
        bool is_best = try_once(all, index, worker, options);
        best_has_headlands = is_best ? options.has_headlands : best_has_headlands;
        idle = is_best ? 0 : idle + 1;
        longest_ms = greater(longest_ms, clock_ms() - began);
    }
    all->has_ended = true;
}

attempt coverage_search(const coverage_job *job) {
    planner *p = job->planner;
    search *all = NEW_ZEROED(p->scope, search, 1);
    all->memory = scope_slots(p->scope, MOST_SEARCHERS);
    all->ground = (groundwork){job, directions_find(p->scope, job), headlands_find(p->scope, job)};
    planner_parallel_for(p, MOST_SEARCHERS, work, all);
    const attempt *best = &all->best[0];
    for (int i = 1; i < MOST_SEARCHERS; i++) {
        best = is_better(&all->best[i], best) ? &all->best[i] : best;
    }
    /* A disc swings wide of a corner, and so over any other strand that rests on it. */
    if (!best->left && all->is_barred && !p->request.allow_self_crossing) {
        scope_fail(p->scope, TETHER_UNREACHABLE, "/allow_self_crossing",
                   "No way to the finish was found on which the cable never crosses itself (this "
                   "is not proven). Wind it in first with \"goal\": \"home\", finish elsewhere, or "
                   "set allow_self_crossing.");
    }
    if (!best->left) {
        scope_fail(p->scope, TETHER_TIME_LIMIT, "/time_limit_ms",
                   "No coverage was found within time_limit_ms of %g. Raise it, or cover a smaller "
                   "region.",
                   p->request.time_limit_ms);
    }
    return *best;
}
