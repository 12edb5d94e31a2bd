#include "plan/state/finish.h"

#include "plan/state/pose.h"

lift finish_state(planner *p, lift start) {
    const tether_request *r = &p->request;
    if (r->finish == TETHER_FINISH_LAST_GOAL || finishes_at_point(r)) {
        return (lift){start.at, NONE};
    }
    const tether_pose home = {.kind = TETHER_POSE_HOME};
    return r->finish == TETHER_FINISH_START
               ? start
               : pose_state(p, r->finish == TETHER_FINISH_HOME ? &home : &r->target, "/finish");
}

goal finish_goal(planner *p) {
    place at = pose_place(p, p->request.target.position, "/finish");
    return (goal){.index = NONE, .place = at};
}
