#include "plan/tasks/check.h"

#include "geometry/mesh/locate.h"
#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/output/result.h"
#include "plan/report/report.h"
#include "plan/state/points/snap.h"
#include "plan/state/pose.h"
#include "plan/state/slide.h"
#include "plan/state/trespass.h"

typedef struct follower {
    planner *planner;
    lift cable;
    double length, most_cable;
    double limit; /* with what an overdrawn start may keep */
    trespasser among_zones;
    double most_wrap;
    wrapping wrap_limit; /* with what a start that breaks it may keep */
    lift state;          /* followed only for as long as that is so */
} follower;

/* A path that does not begin at home may give the start itself. */
lift check_start(planner *p) {
    const tether_request *r = &p->request;
    vec first = frame_project(&p->map->frame, r->path.points[0]);
    if (r->start_from_path && r->start.kind == TETHER_POSE_HOME &&
        vec_distance(first, vec_of(p->home.at)) > snap_distance(p) + GRAZE) {
        tether_pose pose = {.kind = TETHER_POSE_POINT, .position = r->path.points[0]};
        return pose_start(p, &pose, "/path/0");
    }
    return pose_start(p, &r->start, "/start");
}

static void check_first_point(planner *p) {
    const tether_request *r = &p->request;
    vec first = frame_project(&p->map->frame, r->path.points[0]);
    if (!(vec_distance(first, vec_of(p->start.at)) <= snap_distance(p) + GRAZE)) {
        tether_point at = frame_to_world(&p->map->frame, vec_of(p->start.at));
        scope_fail(
            p->scope, TETHER_INVALID_REQUEST, "/path/0",
            "The path must begin where the robot starts, at [%.12g, %.12g]. Correct path or start.",
            at.x, at.y);
    }
}

static tether_reason wrap_fault(planner *p, lift cable, wrapping most) {
    return planner_limits_wrap(p) ? wrapping_fault(cable_wrapping(&p->configs, cable, GRAZE), most)
                                  : TETHER_REASON_NONE;
}

static tether_reason cable_fault(const follower *f, lift cable, double forgiven) {
    return cover_distance(f->planner->configs.cables, cable) > f->limit + forgiven
               ? TETHER_REASON_TETHER_TOO_SHORT
               : wrap_fault(f->planner, cable, f->wrap_limit);
}

/* The last point before `end` that the cable allows, with the fault just beyond it. What it allows
 * of a straight line is in one piece. */
static lift where_cable_ends(const follower *f, lift end, tether_reason *fault) {
    cover *cables = f->planner->configs.cables;
    lift fits = f->cable;
    vec near = vec_of(fits.at), far = vec_of(end.at), unused;
    while (vec_distance(near, far) > 1) {
        vec middle = vec_between(near, far, 0.5);
        lift moved = slide_move(cables, f->cable, point_nearest(middle), GRAZE, &unused);
        tether_reason found = moved.node == NONE ? *fault : cable_fault(f, moved, 0);
        if (found == TETHER_REASON_NONE) {
            near = middle;
            fits = moved;
        } else {
            far = middle;
            *fault = found;
        }
    }
    return fits;
}

/* Not as soon as the cable keeps the rules, since a disc may have to break them again on its way.
 */
static void note_if_mended(follower *f) {
    planner *p = f->planner;
    if (wrapping_is_within(f->wrap_limit, p->most_wrap)) {
        return;
    }
    f->state =
        f->state.node == NONE ? f->state : cover_move(&p->configs.paths, f->state, f->cable.at);
    if (wrapping_is_within(f->state.node == NONE ? cable_wrapping(&p->configs, f->cable, 0)
                                                 : config_wrapping(&p->configs, f->state, 0),
                           p->most_wrap)) {
        f->wrap_limit = p->most_wrap;
    }
}

static tether_reason advance(follower *f, point to) {
    planner *p = f->planner;
    vec from = vec_of(f->cable.at), stop = vec_of(to);
    double radius = p->space->radius - GRAZE;
    double contact = radius > 0 ? mesh_first_contact(p->map->mesh, from, stop, radius) : INFINITY;
    tether_reason problem = TETHER_REASON_NONE;
    if (contact < INFINITY) {
        problem = TETHER_REASON_COLLISION;
        to = point_nearest(vec_step(from, vec_heading(from, stop), contact));
    }
    contact = p->zones ? trespass_along(p, &f->among_zones, f->cable.at, to) : INFINITY;
    if (contact < INFINITY) {
        problem = TETHER_REASON_KEPT_OUT;
        to = point_nearest(vec_step(from, vec_heading(from, stop), contact));
    }
    lift end = slide_move(p->configs.cables, f->cable, to, GRAZE, &stop);
    if (end.node == NONE) {
        problem = TETHER_REASON_COLLISION;
        double clear = greater(vec_distance(from, stop) - 2, 0);
        to = point_nearest(vec_step(from, vec_heading(from, stop), clear));
        end = slide_move(p->configs.cables, f->cable, to, GRAZE, &stop);
        end = end.node == NONE ? f->cable : end;
    }
    tether_reason fault = cable_fault(f, end, ROUNDING);
    if (fault != TETHER_REASON_NONE) {
        end = where_cable_ends(f, end, &fault);
        problem = fault;
    }
    f->length += point_distance(f->cable.at, end.at);
    f->most_cable = greater(f->most_cable, cover_distance(p->configs.cables, end));
    f->most_wrap = greater(f->most_wrap, cable_wrapping(&p->configs, end, 0).angle);
    f->cable = end;
    note_if_mended(f);
    /* Not at once, since the tips of an arc may take a first leg over the limit again. */
    if (cover_distance(p->configs.cables, end) <= p->limit - p->space->thickness) {
        f->limit = p->limit;
    }
    return problem;
}

/* A point far outside the map is brought closer along the line that leads to it. */
static point next_point(const planner *p, point from, tether_point wanted) {
    vec to = frame_project(&p->map->frame, wanted);
    double excess = greater(fabs(to.x - from.x), fabs(to.y - from.y)) / (2.0 * LATTICE_LIMIT + 64);
    if (!isfinite(excess)) {
        return frame_to_lattice(&p->map->frame, wanted);
    }
    return point_nearest(excess > 1 ? vec_between(vec_of(from), to, 1 / excess) : to);
}

void task_check(planner *p) {
    tether_result *r = &p->report->result;
    check_first_point(p);
    follower f = {p,
                  config_cable(&p->configs, p->start),
                  0,
                  0,
                  p->limit + p->overdraw,
                  trespasser_at(p, p->start.at),
                  .wrap_limit = p->wrap_on_legs,
                  .state = p->start};
    f.most_cable = cover_distance(p->configs.cables, f.cable);
    r->start = result_state(p, f.cable);
    /* A plan may begin just outside the zone that the start is in, within `snap`. */
    size_t first = f.among_zones.is_leaving ? 0 : 1;
    for (size_t i = first; i < p->request.path.count && r->violation == TETHER_REASON_NONE; i++) {
        r->violation = advance(&f, next_point(p, f.cable.at, p->request.path.points[i]));
        r->violation_index = i;
        planner_check_time(p);
    }
    r->end = result_state(p, f.cable);
    if (r->violation == TETHER_REASON_NONE && f.among_zones.is_leaving) {
        r->violation = TETHER_REASON_KEPT_OUT;
    }
    /* A start that is over a limit must be back within it at the path's end. */
    if (r->violation == TETHER_REASON_NONE && f.length > 0 &&
        cover_distance(p->configs.cables, f.cable) > p->limit + ROUNDING) {
        r->violation = TETHER_REASON_TETHER_TOO_SHORT;
    }
    if (r->violation == TETHER_REASON_NONE && f.length > 0) {
        r->violation = wrap_fault(p, f.cable, p->most_wrap);
    }
    if (r->violation == TETHER_REASON_NONE && !p->request.allow_self_crossing &&
        r->end->self_crossing) {
        r->violation = TETHER_REASON_SELF_CROSSING;
    }
    r->violation_position = r->end->position;
    r->max_wrap = greater(result_wrap(p, lesser(f.most_wrap, p->wrap_on_legs.angle)),
                          greater(r->start->wrap, r->end->wrap));
    r->length = planner_to_world(p, f.length);
    r->max_paid_out = lesser(planner_to_world(p, f.most_cable),
                             greater(p->request.tether_length, r->start->paid_out));
}
