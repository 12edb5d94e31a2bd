#include "plan/tasks/tr.h"

#include "plan/output/result.h"

void task_tr(planner *p) {
    p->stats->ups++;
    result_plan(p, p->start, &(leg_end){.state = p->end, .goal = NONE}, 1, INFINITY);
    if (!p->request.allow_self_crossing && p->result->end->self_crossing) {
        planner_warn(
            p, "self_crossing_target",
            "The target's cable crosses itself; allow_self_crossing applies only to goals.");
    }
}
