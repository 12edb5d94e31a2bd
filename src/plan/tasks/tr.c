#include "plan/tasks/tr.h"

#include "plan/output/result.h"
#include "plan/state/pose.h"

void task_tr(planner *p) {
    lift start = pose_state(p, &p->request.start, "/start");
    lift target = pose_state(p, &p->request.target, "/target");
    p->stats->ups++;
    result_plan(p, start, &(leg_end){target, NONE}, 1, INFINITY);
    if (!p->request.allow_self_crossing && p->result->end->self_crossing) {
        planner_warn(
            p, "self_crossing_target",
            "The target's cable crosses itself; allow_self_crossing applies only to goals.");
    }
}
