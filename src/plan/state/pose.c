#include "plan/state/pose.h"

#include "plan/core/rules.h"
#include "plan/gcp/config_cache.h"
#include "plan/report/report.h"
#include "plan/state/disc/passage_width.h"
#include "plan/state/disc/wind_in.h"
#include "plan/state/given_wrap.h"
#include "plan/state/points/anchor.h"
#include "plan/state/points/finer_tolerance.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/lay_tether.h"
#include "plan/state/trapped.h"
#include "plan/state/wrap_refusal.h"

typedef struct posing {
    planner *planner;
    const char *pointer;
    bool is_start;
} posing;

static double most_cable(const posing *q) {
    return q->planner->limit + (q->is_start ? snap_distance(q->planner) : 0);
}

static void check_length(const posing *q, double cable, point robot, const char *pointer) {
    planner *p = q->planner;
    if (cable > most_cable(q)) {
        report_refuse(
            p, vec_of(robot), TETHER_INVALID_TETHER, pointer,
            "%s needs %.10g of cable when taut, but tether_length is %.10g. Correct one of them.",
            pointer + 1, planner_to_world(p, cable), p->request.tether_length);
    }
    if (cable > p->limit) {
        p->overdraw = cable - p->limit;
        report_use_snap(p, p->overdraw);
        report_warn(p, "tether_overdrawn",
                    "%s needs %.10g of cable, which is %.6g more than tether_length. "
                    "The robot may keep that until its first stop, but take no more.",
                    pointer + 1, planner_to_world(p, cable),
                    planner_to_world(p, cable) - p->request.tether_length);
    }
}

static _Noreturn void refuse_cut_off(const posing *q, place at) {
    planner *p = q->planner;
    double tolerance = tolerance_that_connects(p, &(tolerance_trials){0}, at.at);
    report_refuse(p, vec_of(at.at), TETHER_START_BLOCKED, q->pointer, "%s %s.", q->pointer + 1,
                  tolerance > 0 ? describe_finer_tolerance(p, tolerance)
                                : describe_problem(TETHER_REASON_DISCONNECTED));
}

/* A plan is free to end with a longer cable, if the shortest breaks a rule on wrap. */
static const config_set *end_within_wrap(const posing *q, place at) {
    planner *p = q->planner;
    goal end = {.index = NONE, .place = at};
    tether_skipped entry = settle_within_wrap(p, &end, false);
    if (entry.reason != TETHER_REASON_NONE) {
        report_refuse(p, vec_of(at.at), TETHER_INVALID_TETHER, q->pointer, "The %s %s.",
                      q->pointer + 1, describe_wrap_refusal(p, &entry));
    }
    return end.set;
}

static lift state_at_point(const posing *q, tether_point position) {
    planner *p = q->planner;
    anchor_require_home(p);
    snapped_point found = snap_standing(p, position, q->pointer);
    const config_set *shortest = found.problem ? NULL : shortest_config(p, found.robot);
    if ((!shortest || shortest->states[0].cable > p->limit) && trap_bars(p, &position, 1)) {
        trap_refuse(p, q->pointer, q->pointer + 1);
    }
    if (!shortest) {
        refuse_cut_off(q, found.robot);
    }
    if (!q->is_start && planner_limits_wrap(p)) {
        shortest = end_within_wrap(q, found.robot);
    }
    double cable = shortest->states[0].cable;
    if (cable > most_cable(q) && shortest->unlisted_from <= most_cable(q)) {
        report_refuse(p, vec_of(found.robot.at), TETHER_INVALID_TETHER, q->pointer,
                      "No cable within tether_length was found to %s, though it is not proven that "
                      "there is none. Give its tether, or lengthen the cable to %.10g.",
                      q->pointer + 1, planner_to_world(p, cable));
    }
    check_length(q, cable, found.robot.at, q->pointer);
    report_warn(p, "assumed_shortest_tether",
                "%s is only a point, so its cable is taken to lie the shortest way. "
                "Give its tether if it may lie otherwise.",
                q->pointer + 1);
    return config_set_lift(p, shortest, 0);
}

static lift state_on_tether(const posing *q, tether_line tether) {
    planner *p = q->planner;
    laid_cable laid = lay_tether(p, tether, q->pointer, q->is_start);
    check_length(q, cover_distance(p->configs.cables, laid.cable), laid.robot.at,
                 scope_format(p->scope, "%s/tether", q->pointer));
    if (laid.state.node != NONE) {
        return laid.state;
    }
    narrow_gap stop = {.cable = NAN};
    int32_t root = p->configs.root_cable.node;
    lift state = state_of_cable(p, laid.cable, laid.robot, q->is_start, &stop);
    stop.narrowest = passage_narrowest(p->configs.cables, root, laid.cable.node,
                                       stop.width > 0 ? stop.width : 2 * p->space->radius);
    /* If both cables are trapped, the gap further out is the first in the robot's way. */
    if (!isnan(stop.cable) && (!p->is_trapped || stop.cable > p->report->gap.cable)) {
        p->report->gap = stop;
        p->is_trapped |= q->is_start;
    }
    if (state.node == NONE) {
        trap_refuse(p, q->pointer, q->pointer + 1);
    }
    return state;
}

static lift state_of(const posing *q, const tether_pose *pose) {
    planner *p = q->planner;
    if (pose->kind == TETHER_POSE_POINT) {
        return state_at_point(q, pose->position);
    }
    if (pose->kind == TETHER_POSE_TETHER) {
        return state_on_tether(q, pose->tether);
    }
    if (p->is_trapped) {
        trap_refuse(p, q->pointer, "home");
    }
    anchor_require_home(p);
    return cover_origin(&p->configs.paths);
}

lift pose_start(planner *p, const tether_pose *pose, const char *pointer) {
    lift state = state_of(&(posing){p, pointer, true}, pose);
    allow_start_wrap(p, state);
    return state;
}

lift pose_end(planner *p, const tether_pose *pose, const char *pointer) {
    lift state = state_of(&(posing){p, pointer, false}, pose);
    require_end_wrap(p, state, pointer);
    return state;
}
