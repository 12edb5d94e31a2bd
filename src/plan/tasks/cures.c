#include "plan/tasks/cures.h"

#include "base/clock.h"
#include "geometry/mesh/locate.h"
#include "plan/core/time_limit.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/state/points/finer_tolerance.h"
#include "plan/tasks/states.h"

/* The snaps tried after a refusal begin at this share of the largest at least, and grow by this
 * factor. Larger: fewer trials, but the last searches more than it needs to. */
static const double LEAST_TRIED = 1.0 / 32, SNAP_GROWTH = 2;

/* A snap is no longer an error of position if it is over this many times the request's snap and
 * radius, or over this share of the map. */
static const double MOST_ERRORS = 10, MOST_OF_MAP = 0.25;
/* This share of the cable or the map is always one. It stands in if snap and radius are both 0. */
static const double SMALL_ERROR = 0.0025;

/* How long after the time limit a cure may be sought. Larger: more refusals of very long trails
 * name one, but later. */
static const double CURE_GRACE_MS = 500;

/* Each prepares the map anew. The first nearly always passes. */
enum { RADII_TRIED = 8 };
static const double RADIUS_PRECISION = 1.05;

typedef struct trial {
    double snap, tolerance, radius;
    const planner *planner;
    tether_status status;
    double snap_used;
    int32_t doubts;
    double narrowest_gap; /* 0 unless a cable is trapped */
} trial;

static void read_states(scope *s __attribute__((unused)), void *fork) {
    states_read(fork);
}

static void run_trial(scope *s, void *argument) {
    trial *t = argument;
    scope *own = scope_open(s);
    planner *fork = report_open(planner_fork(t->planner, own));
    fork->request.snap = t->snap;
    if (t->tolerance != fork->request.tolerance || t->radius != fork->request.robot_radius) {
        fork->zones = NULL; /* they trap no cable */
        fork->request.tolerance = t->tolerance;
        fork->request.robot_radius = t->radius;
        fork->space = planner_space(fork, t->tolerance, &fork->stats->map_cache_hit);
        /* Preparing a map is not search, and cannot be cut short. */
        fork->budget = budget_until(fork->budget,
                                    greater(fork->budget.deadline_ms, clock_ms() + CURE_GRACE_MS));
    }
    t->status = scope_try(own, read_states, fork, REFUSALS).status;
    t->snap_used = planner_to_world(fork, fork->report->snap_used);
    t->doubts = report_count_warnings(fork, "ambiguous_tether");
    t->narrowest_gap = planner_to_world(fork, fork->report->gap.narrowest);
    scope_close(own);
}

/* A trial that runs out of time or room only goes without an answer. */
static trial try_with(planner *p, double snap, double tolerance, double radius) {
    trial t = {snap, tolerance, radius, p, .status = TETHER_TIME_LIMIT};
    if (!budget_expired(&p->budget)) {
        scope_try(p->scope, run_trial, &t, 1U << TETHER_TIME_LIMIT | 1U << TETHER_TOO_LARGE);
    }
    return t;
}

static trial try_snap(planner *p, double snap) {
    return try_with(p, snap, p->request.tolerance, p->request.robot_radius);
}

/* A trapped cable is a state like any other. */
static bool is_accepted(trial t) {
    return t.status == TETHER_OK || t.status == TETHER_CABLE_TRAPPED;
}

static bool is_free(trial t) {
    return t.status == TETHER_OK && t.narrowest_gap == 0;
}

/* To few digits, so that it reads well and is the same when it comes back as text. */
static double round_to(int digits, double (*to_whole)(double), double value) {
    double places = digits - 1 - floor(log10(value)), shift = pow(10, fabs(places));
    return places >= 0 ? to_whole(value * shift) / shift : to_whole(value / shift) * shift;
}

static double largest_snap(const planner *p) {
    const tether_request *r = &p->request;
    const tether_map_info *map = &p->map->info;
    double extent = hypot(map->max.x - map->min.x, map->max.y - map->min.y);
    double small = SMALL_ERROR * lesser(r->tether_length, extent);
    double error = greater(r->snap, r->robot_radius);
    return lesser(greater(MOST_ERRORS * (error > 0 ? error : small), small), MOST_OF_MAP * extent);
}

/* Whether a blocked point is so deep in a wall that it could as well belong on its other side. */
static bool is_midway_in_wall(const planner *p, tether_point blocked) {
    const mesh *m = p->map->mesh;
    point at = frame_to_lattice(&p->map->frame, blocked);
    place near;
    if (mesh_locate(m, at, NONE).triangle != NONE || !mesh_nearest_wall(m, at, INFINITY, &near)) {
        return false;
    }
    vec beyond = vec_between(vec_of(near.at), vec_of(at), 3);
    if (greater(fabs(beyond.x), fabs(beyond.y)) > LATTICE_LIMIT) {
        return false;
    }
    place far = mesh_locate(m, point_nearest(beyond), NONE);
    return far.triangle != NONE && m->components[far.triangle] == m->components[near.triangle];
}

/* The first snap that is accepted shows how much of it was needed. Returns 0 if none is, or if it
 * would take a guess at the side of an obstacle. A given cable tells the side of its ends. */
static double sufficient_snap(planner *p, tether_status refusal) {
    if (refusal != TETHER_INVALID_TETHER && p->request.start.kind != TETHER_POSE_TETHER &&
        p->report->result.refused_at && is_midway_in_wall(p, *p->report->result.refused_at)) {
        return 0;
    }
    double largest = largest_snap(p);
    trial t = {.snap = greater(p->request.snap, LEAST_TRIED * largest / SNAP_GROWTH),
               .status = TETHER_INVALID_TETHER};
    while (!is_accepted(t) && t.status != TETHER_TIME_LIMIT && t.snap < largest) {
        t = try_snap(p, round_to(2, ceil, lesser(SNAP_GROWTH * t.snap, largest)));
    }
    if (!is_accepted(t)) {
        return 0;
    }
    double needed = round_to(2, ceil, greater(t.snap_used, planner_to_world(p, 1)));
    if (needed > p->request.snap && needed < t.snap) {
        trial least = try_snap(p, needed);
        t = is_accepted(least) ? least : t;
    }
    return t.doubts > report_count_warnings(p, "ambiguous_tether") ? 0 : t.snap;
}

/* For a cable that is trapped in a gap which only the tolerance closes. */
static double sufficient_tolerance(planner *p) {
    double tolerance = tolerance_before_trials(p);
    for (int i = 0; i < FINER_TOLERANCES && p->report->gap.narrowest > 2 * p->space->radius; i++) {
        tolerance /= 10;
        if (is_free(try_with(p, p->request.snap, tolerance, p->request.robot_radius))) {
            return tolerance;
        }
    }
    return 0;
}

/* The largest radius that fits a gap even if both sides are thicker by the tolerance. That is never
 * more than the radius. */
static double radius_for_gap(const planner *p, const tether_request *given, double width) {
    const tether_request *r = &p->request;
    double half = width / 2 - planner_to_world(p, ROUNDING);
    return given->tolerance < 0 ? half / (1 + r->tolerance / r->robot_radius)
                                : greater(half - r->tolerance, half / 2);
}

/* The request's tolerance and snap follow the radius where they are defaults. */
static trial try_radius(planner *p, const tether_request *given, double radius) {
    const tether_request *r = &p->request;
    double tolerance =
        given->tolerance < 0 ? radius * r->tolerance / r->robot_radius : r->tolerance;
    return try_with(p, given->snap < 0 ? tolerance : r->snap, tolerance, radius);
}

/* A gap that tapers may be narrower than it was measured. Then this goes on by bisection. */
static double sufficient_radius(planner *p, const tether_request *given) {
    double passes = 0, fails = p->request.robot_radius;
    double next = radius_for_gap(p, given, planner_to_world(p, p->report->gap.narrowest));
    for (int i = 0; i < RADII_TRIED && next > 0 && fails > RADIUS_PRECISION * passes; i++) {
        double radius = round_to(3, floor, lesser(next, 0.999 * fails));
        trial t = try_radius(p, given, radius);
        if (is_free(t) && i == 0) {
            return radius;
        }
        if (!is_free(t) && t.narrowest_gap == 0) {
            break;
        }
        passes = is_free(t) ? radius : passes;
        fails = is_free(t) ? fails : radius;
        next = (passes + fails) / 2;
    }
    return passes;
}

static const char *cure_trap(planner *p, const tether_request *given) {
    const char *words = "";
    double radius = p->report->result.sufficient_robot_radius = sufficient_radius(p, given);
    if (radius > 0) {
        words = scope_format(p->scope, " A robot_radius of %g would pass.", radius);
    }
    double tolerance = sufficient_tolerance(p);
    if (tolerance > 0) {
        words = scope_format(p->scope,
                             "%s Or lower tolerance from %.6g to %.6g: the gap is only just too "
                             "narrow.",
                             words, p->request.tolerance, tolerance);
    }
    return words;
}

const char *find_cure(planner *p, const tether_request *given, tether_status refusal) {
    p->budget = budget_until(p->budget, planner_deadline(p, 1) + CURE_GRACE_MS);
    if (refusal == TETHER_CABLE_TRAPPED) {
        return cure_trap(p, given);
    }
    double snap = p->report->result.sufficient_snap = sufficient_snap(p, refusal);
    return snap > 0
               ? scope_format(p->scope,
                              " If your positions may be that wrong, a snap of %g would do.", snap)
               : "";
}
