#include "plan/tasks/tr.h"

#include "plan/output/result.h"
#include "plan/report/report.h"

void task_tr(planner *p) {
    p->stats->ups++;
    result_plan(p, p->start, &(leg_end){.state = p->end, .goal = NONE}, 1, INFINITY);
    if (!p->request.allow_self_crossing && p->report->result.end->self_crossing) {
        report_warn(
            p, "self_crossing_target",
            "The target's cable crosses itself; allow_self_crossing applies only to goals.");
    }
}
