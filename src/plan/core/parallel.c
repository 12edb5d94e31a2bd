#include "plan/core/parallel.h"

typedef struct job_set {
    const planner *planner;
    void (*job)(budget *, void *, int32_t);
    void *argument;
    atomic_bool failed;
    tether_error error; /* written by the first job to fail */
} job_set;

typedef struct one_job {
    job_set *all;
    int32_t index;
} one_job;

static void run_job(scope *s, void *argument) {
    const one_job *own_job = argument;
    budget own = own_job->all->planner->budget;
    own.scope = s;
    own_job->all->job(&own, own_job->all->argument, own_job->index);
}

static void run_in_own_scope(void *argument, size_t index) {
    job_set *all = argument;
    tether_error error;
    if (!all->failed &&
        scope_run(run_job, &(one_job){all, (int32_t)index}, all->planner->request.memory_limit,
                  &error) != TETHER_OK &&
        !atomic_exchange(&all->failed, true)) {
        all->error = error;
    }
}

void planner_parallel_for(planner *p, int32_t count, void (*job)(budget *, void *, int32_t),
                          void *argument) {
    job_set all = {.planner = p, .job = job, .argument = argument};
    if (count > 1 && p->request.parallel_for) {
        p->request.parallel_for(p->request.context, (size_t)count, run_in_own_scope, &all);
    } else {
        for (int32_t i = 0; i < count; i++) {
            run_in_own_scope(&all, (size_t)i);
        }
    }
    if (all.failed) {
        scope_fail(p->scope, all.error.status, all.error.field, "%s", all.error.detail);
    }
}
