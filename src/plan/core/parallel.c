#include "plan/core/planner.h"

typedef struct spread {
    const planner *planner;
    void (*job)(budget *, void *, int32_t);
    void *argument;
    atomic_bool failed;
    tether_error error; /* written by the first job to fail */
} spread;

typedef struct share {
    spread *all;
    int32_t index;
} share;

static void run_job(scope *s, void *argument) {
    const share *mine = argument;
    budget own = mine->all->planner->budget;
    own.scope = s;
    mine->all->job(&own, mine->all->argument, mine->index);
}

static void run_share(void *argument, size_t index) {
    spread *all = argument;
    tether_error error;
    if (!all->failed &&
        scope_run(run_job, &(share){all, (int32_t)index}, all->planner->request.memory_limit,
                  &error) != TETHER_OK &&
        !atomic_exchange(&all->failed, true)) {
        all->error = error;
    }
}

void planner_parallel_for(planner *p, int32_t count, void (*job)(budget *, void *, int32_t),
                          void *argument) {
    spread all = {.planner = p, .job = job, .argument = argument};
    if (count > 1 && p->request.parallel_for) {
        p->request.parallel_for(p->request.context, (size_t)count, run_share, &all);
    } else {
        for (int32_t i = 0; i < count; i++) {
            run_share(&all, (size_t)i);
        }
    }
    if (all.failed) {
        scope_fail(p->scope, all.error.status, all.error.field, "%s", all.error.detail);
    }
}
