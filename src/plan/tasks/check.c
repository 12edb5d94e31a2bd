#include "plan/tasks/check.h"

#include "geometry/locate.h"
#include "plan/output/result.h"
#include "plan/state/pose.h"
#include "plan/state/slide.h"
#include "plan/state/snap.h"
#include "plan/state/trespass.h"

typedef struct follower {
    planner *planner;
    lift cable;
    double length, most_cable;
    double limit; /* with what an overdrawn start may keep */
    trespasser among_zones;
} follower;

/* A path that does not begin at home may give the start itself. */
lift check_start(planner *p) {
    const tether_request *r = &p->request;
    vec first = frame_project(&p->map->frame, r->path.points[0]);
    if (r->start_from_path && r->start.kind == TETHER_POSE_HOME &&
        vec_distance(first, vec_of(p->home.at)) > p->snap + GRAZE) {
        tether_pose pose = {.kind = TETHER_POSE_POINT, .position = r->path.points[0]};
        return pose_start(p, &pose, "/path/0");
    }
    return pose_start(p, &r->start, "/start");
}

static void check_first_point(planner *p) {
    const tether_request *r = &p->request;
    vec first = frame_project(&p->map->frame, r->path.points[0]);
    if (!(vec_distance(first, vec_of(p->start.at)) <= p->snap + GRAZE)) {
        tether_point at = frame_to_world(&p->map->frame, vec_of(p->start.at));
        scope_fail(
            p->scope, TETHER_INVALID_REQUEST, "/path/0",
            "The path must begin where the robot starts, at [%.12g, %.12g]. Correct path or start.",
            at.x, at.y);
    }
}

/* The last point before `end` that the cable allows. Cable is convex along a straight line. */
static lift where_cable_ends(const follower *f, lift end) {
    cover *cables = f->planner->configs.cables;
    lift fits = f->cable;
    vec near = vec_of(fits.at), far = vec_of(end.at), unused;
    while (vec_distance(near, far) > 1) {
        vec middle = vec_between(near, far, 0.5);
        lift moved = slide_move(cables, f->cable, point_nearest(middle), GRAZE, &unused);
        if (moved.node != NONE && cover_distance(cables, moved) <= f->limit) {
            near = middle;
            fits = moved;
        } else {
            far = middle;
        }
    }
    return fits;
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
    if (cover_distance(p->configs.cables, end) > f->limit + ROUNDING) {
        problem = TETHER_REASON_TETHER_TOO_SHORT;
        end = where_cable_ends(f, end);
    }
    f->length += point_distance(f->cable.at, end.at);
    f->most_cable = greater(f->most_cable, cover_distance(p->configs.cables, end));
    f->cable = end;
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
    tether_result *r = p->result;
    check_first_point(p);
    follower f = {p,
                  config_cable(&p->configs, p->start),
                  0,
                  0,
                  p->limit + p->overdraw,
                  trespasser_at(p, p->start.at)};
    f.most_cable = cover_distance(p->configs.cables, f.cable);
    r->start = result_state(p, f.cable);
    for (size_t i = 1; i < p->request.path.count && r->violation == TETHER_REASON_NONE; i++) {
        r->violation = advance(&f, next_point(p, f.cable.at, p->request.path.points[i]));
        r->violation_index = i;
        planner_check_time(p);
    }
    r->end = result_state(p, f.cable);
    if (r->violation == TETHER_REASON_NONE && f.among_zones.is_leaving) {
        r->violation = TETHER_REASON_KEPT_OUT;
    }
    /* An overdrawn start must be back within the limit at the path's end. */
    if (r->violation == TETHER_REASON_NONE && f.length > 0 &&
        cover_distance(p->configs.cables, f.cable) > p->limit + ROUNDING) {
        r->violation = TETHER_REASON_TETHER_TOO_SHORT;
    }
    if (r->violation == TETHER_REASON_NONE && !p->request.allow_self_crossing &&
        r->end->self_crossing) {
        r->violation = TETHER_REASON_SELF_CROSSING;
    }
    r->violation_position = r->end->position;
    r->length = planner_to_world(p, f.length);
    r->max_paid_out = lesser(planner_to_world(p, f.most_cable),
                             greater(p->request.tether_length, r->start->paid_out));
}
