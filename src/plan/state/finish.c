#include "plan/state/finish.h"

#include "plan/core/rules.h"
#include "plan/report/report.h"
#include "plan/state/given_wrap.h"
#include "plan/state/goals.h"
#include "plan/state/points/finer_tolerance.h"
#include "plan/state/points/snap.h"
#include "plan/state/pose.h"
#include "plan/state/trapped.h"
#include "plan/state/wrap_refusal.h"

lift finish_state(planner *p) {
    const tether_request *r = &p->request;
    if (r->finish == TETHER_FINISH_LAST_GOAL || finishes_at_point(r)) {
        return (lift){p->start.at, NONE};
    }
    if (r->finish != TETHER_FINISH_START) {
        const tether_pose home = {.kind = TETHER_POSE_HOME};
        return pose_end(p, r->finish == TETHER_FINISH_HOME ? &home : &r->target, "/finish");
    }
    if (p->overdraw > 0) {
        report_refuse(
            p, vec_of(p->start.at), TETHER_INVALID_TETHER, "/finish",
            "The start needs %.10g of cable, but tether_length is %.10g, so a tour may leave "
            "it but not end in it. Finish elsewhere, or correct tether_length.",
            planner_to_world(p, p->limit + p->overdraw), p->request.tether_length);
    }
    require_end_wrap(p, p->start, "/finish");
    return p->start;
}

static const char *why_not(planner *p, snapped_point found) {
    if (found.problem == TETHER_REASON_NONE) {
        const config_set *shortest = shortest_allowed_config(p, found.robot);
        if (shortest->count == 0) {
            trap_refuse(p, "/finish", "the finish without the cable crossing itself");
        }
        if (planner_limits_wrap(p)) {
            tether_skipped entry =
                settle_within_wrap(p, &(goal){.index = NONE, .place = found.robot}, false);
            return entry.reason ? describe_wrap_refusal(p, &entry) : NULL;
        }
        return shortest->states[0].cable <= p->limit
                   ? NULL
                   : scope_format(p->scope,
                                  "needs %.10g of cable%s, but tether_length is %.10g. Lengthen it "
                                  "or finish elsewhere",
                                  planner_to_world(p, shortest->states[0].cable),
                                  shortest->unlisted_from <= p->limit ? " by the best way found"
                                                                      : "",
                                  p->request.tether_length);
    }
    double tolerance = found.problem == TETHER_REASON_DISCONNECTED
                           ? tolerance_that_connects(p, &(tolerance_trials){0}, found.robot.at)
                           : 0;
    return tolerance > 0 ? describe_finer_tolerance(p, tolerance) : describe_problem(found.problem);
}

goal finish_goal(planner *p) {
    tether_point wanted = p->request.target.position;
    snapped_point found = snap_robot(p, wanted, "/finish");
    const char *reason = why_not(p, found);
    if (reason && trap_bars(p, &wanted, 1)) {
        trap_refuse(p, "/finish", "the finish");
    }
    if (reason) {
        report_refuse(p, vec_of(frame_to_lattice(&p->map->frame, wanted)), TETHER_UNREACHABLE,
                      "/finish", "The finish %s.", reason);
    }
    goal finish = {.index = NONE, .place = found.robot};
    goal_keep_out(p, &finish);
    return finish;
}
