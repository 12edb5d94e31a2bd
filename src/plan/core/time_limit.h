/* Shares a request's time limit out among its phases. */
#pragma once

#include "plan/core/planner.h"

/* The time by which this share of the time limit is used. */
double planner_deadline(const planner *p, double share);
/* Runs body(argument) with a budget of its own, which ends at that time. */
void planner_run_phase(planner *p, double deadline_ms, void (*body)(void *), void *argument);

/* Any valid plan beats a refusal, so the first one may take until this. */
static inline double planner_grace_deadline(const planner *p) {
    return planner_deadline(p, 1) + GRACE_MS;
}

_Noreturn void planner_out_of_time(const planner *p, scope *s);

/* For loops that have no answer to give until they end. */
static inline void planner_check_time(planner *p) {
    if (budget_tick(&p->budget)) {
        planner_out_of_time(p, p->scope);
    }
}
