#include "plan/core/time_limit.h"

double planner_deadline(const planner *p, double share) {
    return p->began_ms + share * p->request.time_limit_ms;
}

void planner_run_phase(planner *p, double deadline_ms, void (*body)(void *), void *argument) {
    double outer_ms = p->budget.deadline_ms;
    p->budget = budget_until(p->budget, deadline_ms);
    body(argument);
    p->budget = budget_until(p->budget, outer_ms);
}

void planner_out_of_time(const planner *p, scope *s) {
    scope_fail(s, TETHER_TIME_LIMIT, "/time_limit_ms",
               "No valid plan was found within the search's bounds and time_limit_ms of %g. Raise "
               "it, or send fewer goals.",
               p->request.time_limit_ms);
}
