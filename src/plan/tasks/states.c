#include "plan/tasks/states.h"

#include "plan/core/prepare.h"
#include "plan/state/anchor.h"
#include "plan/state/doors.h"
#include "plan/state/finish.h"
#include "plan/state/pose.h"
#include "plan/tasks/check.h"

/* The snaps tried after a refusal begin at this share of the map at least, and grow by this factor
 * up to the whole map. Larger: fewer trials, but the last searches more than it needs to. */
static const double LEAST_TRIED = 1e-3, SNAP_GROWTH = 2;

/* How long after the time limit a cure may be sought. Larger: more refusals of very long trails
 * name one, but later. */
static const double CURE_GRACE_MS = 500;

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
            p->result->refused_at = NULL;
            planner_warn(
                p, "start_ignored",
                scope_format(p->scope, "%s The answer is for a robot at home.", error.detail));
        }
    }
    anchor_require_home(p);
}

static void read_all(scope *s, void *argument) {
    planner *p = argument;
    tether_task task = p->request.task;
    anchor_place(p);
    p->start = p->end = (lift){p->home.at, NONE};
    if (task == TETHER_TASK_CONFIGURATIONS || task == TETHER_TASK_REACH) {
        read_start_if_sound(p);
    } else if (task == TETHER_TASK_CHECK) {
        p->start = check_start(p);
    } else {
        read_start(s, p);
    }
    if (task == TETHER_TASK_TR) {
        p->end = pose_end(p, &p->request.target, "/target");
    } else if (task == TETHER_TASK_TMV || task == TETHER_TASK_TTSP) {
        p->end = finish_state(p);
    }
}

typedef struct trial {
    const planner *planner;
    double snap, tolerance;
    tether_status status;
    double snap_used;
} trial;

static void run_trial(scope *s, void *argument) {
    trial *t = argument;
    scope *own = scope_open(s);
    planner *fork = planner_fork(t->planner, own);
    planner_set_snap(fork, t->snap);
    if (t->tolerance != fork->request.tolerance) {
        fork->request.tolerance = t->tolerance;
        fork->space = planner_space(fork, t->tolerance, &fork->stats->map_cache_hit);
    }
    t->status = scope_try(own, read_all, fork, REFUSALS).status;
    t->snap_used = planner_to_world(fork, fork->snap_used);
    scope_close(own);
}

/* A trial that runs out of time or room only goes without an answer. */
static trial try_with(planner *p, double snap, double tolerance) {
    trial t = {p, snap, tolerance, TETHER_TIME_LIMIT, 0};
    if (!budget_expired(&p->budget)) {
        scope_try(p->scope, run_trial, &t, 1U << TETHER_TIME_LIMIT | 1U << TETHER_TOO_LARGE);
    }
    return t;
}

/* A trapped cable is a state like any other. */
static bool is_accepted(trial t) {
    return t.status == TETHER_OK || t.status == TETHER_CABLE_TRAPPED;
}

/* To two digits, so that it reads well and is the same when it comes back as text. */
static double round_up(double value) {
    double digits = 1 - floor(log10(value)), shift = pow(10, fabs(digits));
    return digits >= 0 ? ceil(value * shift) / shift : ceil(value / shift) * shift;
}

/* The first snap that is accepted shows how much of it was needed. Returns 0 if none is. */
static double sufficient_snap(planner *p) {
    const tether_map_info *map = &p->map->info;
    double extent = hypot(map->max.x - map->min.x, map->max.y - map->min.y);
    trial t = {.snap = greater(p->request.snap, LEAST_TRIED * extent / SNAP_GROWTH),
               .status = TETHER_INVALID_TETHER};
    while (!is_accepted(t) && t.status != TETHER_TIME_LIMIT && t.snap < extent) {
        t = try_with(p, round_up(SNAP_GROWTH * t.snap), p->request.tolerance);
    }
    if (!is_accepted(t)) {
        return 0;
    }
    double needed = round_up(greater(t.snap_used, planner_to_world(p, 1)));
    bool is_between = needed > p->request.snap && needed < t.snap;
    return is_between && is_accepted(try_with(p, needed, p->request.tolerance)) ? needed : t.snap;
}

/* For a cable that is trapped in a gap which only the tolerance closes. */
static double sufficient_tolerance(planner *p) {
    double tolerance = door_tolerance(p);
    for (int i = 0; i < FINER_TOLERANCES && p->trap.gap.width > 2 * p->space->radius; i++) {
        tolerance /= 10;
        if (try_with(p, p->request.snap, tolerance).status == TETHER_OK) {
            return tolerance;
        }
    }
    return 0;
}

static const char *find_cure(planner *p, tether_status refusal) {
    p->budget = budget_until(p->budget, planner_deadline(p, 1) + CURE_GRACE_MS);
    if (refusal == TETHER_CABLE_TRAPPED) {
        double tolerance = sufficient_tolerance(p);
        return tolerance > 0
                   ? scope_format(
                         p->scope,
                         " Or lower tolerance from %.6g to %.6g: the gap is only just too narrow.",
                         p->request.tolerance, tolerance)
                   : "";
    }
    double snap = p->result->sufficient_snap = sufficient_snap(p);
    return snap > 0
               ? scope_format(p->scope,
                              " If your positions may be that wrong, a snap of %g would do.", snap)
               : "";
}

void states_read(planner *p) {
    tether_error error = scope_try(p->scope, read_all, p, REFUSALS);
    if (error.status != TETHER_OK) {
        scope_fail(p->scope, error.status, error.field, "%s%s", error.detail,
                   find_cure(p, error.status));
    }
}
