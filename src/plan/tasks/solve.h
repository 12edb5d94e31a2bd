/* One function for each task. Each fills the result of a planner whose anchor is placed. */
#ifndef PLAN_TASKS_SOLVE_H
#define PLAN_TASKS_SOLVE_H

#include "plan/core/planner.h"

void task_tp(planner *p);
void task_tr(planner *p);
void task_tour(planner *p);
void task_configurations(planner *p);
void task_check(planner *p);
void task_reach(planner *p);

/* Whether the goals entered as skipped end the request, instead of being left out. */
static inline bool planner_refuses(const planner *p) {
    return p->skipped.count > 0 &&
           (p->request.task == TETHER_TASK_TP || !p->request.skip_unreachable);
}

/* tether_solve(), with the planner's switch for tests. */
tether_status plan_solve(const tether_map *map, const tether_request *request, bool never_list,
                         tether_result **result, tether_error *error);

#endif
