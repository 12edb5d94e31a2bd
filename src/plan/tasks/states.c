#include "plan/tasks/states.h"

#include "plan/core/request.h"
#include "plan/report/report.h"
#include "plan/state/finish.h"
#include "plan/state/kept_out.h"
#include "plan/state/points/anchor.h"
#include "plan/state/points/scanned_walls.h"
#include "plan/state/pose.h"
#include "plan/tasks/check.h"

static void read_start(scope *s __attribute__((unused)), void *argument) {
    planner *p = argument;
    p->start = pose_start(p, &p->request.start, "/start");
}

/* For the tasks that do not move the robot. The start matters only if its cable is trapped, so one
 * that cannot be read does not end them. */
static void read_start_if_sound(planner *p) {
    if (p->request.start.kind == TETHER_POSE_TETHER) {
        tether_error error = scope_try(p->scope, read_start, p, REFUSALS);
        if (error.status != TETHER_OK) {
            p->report->result.refused_at = NULL;
            report_warn(p, "start_ignored", "%s The answer is for a robot at home.", error.detail);
        }
    }
    anchor_require_home(p);
}

static void read_states(planner *p) {
    tether_task task = p->request.task;
    anchor_place(p);
    p->start = p->end = (lift){p->home.at, NONE};
    if (task == TETHER_TASK_CONFIGURATIONS || task == TETHER_TASK_REACH) {
        read_start_if_sound(p);
    } else if (task == TETHER_TASK_CHECK) {
        p->start = check_start(p);
    } else {
        read_start(p->scope, p);
    }
    if (p->zones) {
        kept_out_start(p);
    }
    if (task == TETHER_TASK_TR) {
        p->end = pose_end(p, &p->request.target, "/target");
    } else if (request_has_finish(&p->request)) {
        p->end = finish_state(p);
    }
    if (p->zones && p->end.node != NONE) {
        kept_out_end(p);
    }
}

/* The allowance is for cables alone, so goals move by no more than `snap`. */
void states_read(planner *p) {
    double snap = p->request.snap, allowance = scanned_walls_clear(p);
    p->request.snap = greater(snap, planner_to_world(p, allowance));
    read_states(p);
    p->request.snap = snap;
    p->report->snap_used = p->report->snap_used > allowance ? p->report->snap_used : 0;
}
