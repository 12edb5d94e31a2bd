#include "plan/state/snap.h"

#include "geometry/locate.h"
#include "map/offset.h"

enum { SAMPLES_PER_WALL = 16, BISECTIONS = 24 };

/* The search for the nearest place, visible from `viewpoint`, where the robot fits. */
typedef struct fit_search {
    const mesh *robot_mesh;
    walker walker;
    place viewpoint;   /* without a triangle, everything counts as visible */
    int32_t component; /* NONE: any */
    probe reach;
    place found;
} fit_search;

static bool is_visible(fit_search *q, vec p) {
    return q->viewpoint.triangle == NONE ||
           walk_to_point(&q->walker, q->viewpoint, point_nearest(p));
}

static void offer(fit_search *q, int32_t wall, vec near) {
    place candidate = mesh_place_on_wall(q->robot_mesh, wall, near);
    double distance = vec_distance(q->reach.from, vec_of(candidate.at));
    if (distance <= q->reach.radius && is_visible(q, vec_of(candidate.at))) {
        q->reach.radius = distance;
        q->found = candidate;
    }
}

/* The wall's nearest point is hidden, so look for the edge of the shadow towards one end. */
static void try_beside_shadow(fit_search *q, int32_t wall, vec hidden, vec end) {
    double span = lesser(vec_distance(hidden, end), q->reach.radius);
    vec heading = vec_heading(hidden, end), seen = hidden;
    for (int i = 1; i <= SAMPLES_PER_WALL; i++) {
        hidden = seen;
        seen = vec_step(hidden, heading, span / SAMPLES_PER_WALL);
        if (is_visible(q, seen)) {
            for (int k = 0; k < BISECTIONS && vec_distance(hidden, seen) > GRAZE; k++) {
                vec middle = vec_between(hidden, seen, 0.5);
                bool is_seen = is_visible(q, middle);
                seen = is_seen ? middle : seen;
                hidden = is_seen ? hidden : middle;
            }
            offer(q, wall, vec_step(seen, heading, lesser(GRAZE, vec_distance(seen, end))));
            return;
        }
    }
}

static void try_wall(void *context, int32_t wall) {
    fit_search *q = context;
    const mesh *m = q->robot_mesh;
    vec a = vec_of(m->corners[wall].at), b = vec_of(mesh_wall_end(m, wall));
    vec nearest = nearest_on_segment(q->reach.from, a, b);
    if (vec_distance(nearest, q->reach.from) > q->reach.radius ||
        (q->component != NONE && m->components[m->corners[wall].wall / 3] != q->component)) {
        return;
    }
    if (is_visible(q, nearest)) {
        offer(q, wall, nearest);
    } else {
        try_beside_shadow(q, wall, nearest, a);
        try_beside_shadow(q, wall, nearest, b);
    }
}

/* On the walls of `m`, which is the robot's mesh or the map's. */
static place nearest_fit(planner *p, const mesh *m, point wanted, place viewpoint, double reach,
                         int32_t component) {
    fit_search q = {m,         {.scope = p->scope, .mesh = p->map->mesh}, viewpoint,
                    component, {vec_of(wanted), vec_of(wanted), reach},   {wanted, NONE}};
    box_tree_visit(&m->walls, &q.reach, try_wall, &q);
    scope_free(p->scope, q.walker.entered.items);
    return q.found;
}

/* The request's goals and then the ends of its start, target and path. False past the last. */
static bool request_point(const tether_request *r, size_t index, tether_point *out) {
    const tether_pose *pose = r->start.kind == TETHER_POSE_HOME ? &r->target : &r->start;
    tether_line line = r->task == TETHER_TASK_CHECK ? r->path
                       : r->task == TETHER_TASK_TR || r->task == TETHER_TASK_REACH
                           ? (tether_line){NULL, 0}
                           : (tether_line){r->goals, r->goal_count};
    if (index < line.count) {
        *out = line.points[index];
    } else if (pose->kind == TETHER_POSE_POINT) {
        *out = pose->position;
    } else if (pose->kind == TETHER_POSE_TETHER && pose->tether.count > 0) {
        *out = pose->tether.points[pose->tether.count - 1];
    } else {
        return false;
    }
    return index <= line.count;
}

/* For the anchor and home, which had to move to `nearest`. If none of the request's points is in
 * that component, it is a sealed pocket, and one within `reach` that has such a point is better. */
static place avoid_pocket(planner *p, const mesh *m, point wanted, place viewpoint, place nearest,
                          double reach) {
    place other = {wanted, NONE};
    tether_point given;
    for (size_t i = 0; request_point(&p->request, i, &given); i++) {
        place at = mesh_locate(m, frame_to_lattice(&p->map->frame, given), NONE);
        if (at.triangle != NONE && m->components[at.triangle] == m->components[nearest.triangle]) {
            return nearest;
        }
        if (at.triangle != NONE && other.triangle == NONE) {
            other = nearest_fit(p, m, wanted, viewpoint, reach, m->components[at.triangle]);
        }
    }
    return other.triangle != NONE ? other : nearest;
}

static place place_in_map(const planner *p, tether_point wanted, int32_t preferred) {
    const frame *f = &p->map->frame;
    point at = frame_to_lattice(f, wanted);
    /* A point far outside was brought closer, which must not count as snapping. */
    double reach = p->snap + ROUNDING - vec_distance(frame_project(f, wanted), vec_of(at));
    place found = mesh_locate(p->map->mesh, at, preferred);
    if (found.triangle == NONE &&
        !(reach > 0 && mesh_nearest_wall(p->map->mesh, at, reach, &found))) {
        found = (place){at, NONE};
    }
    return found;
}

static void report(planner *p, const char *pointer, tether_point wanted, const mesh *m,
                   place placed) {
    double moved = vec_distance(frame_project(&p->map->frame, wanted), vec_of(placed.at));
    if (moved < 1) {
        PUSH(p->scope, p->given, (given_point){placed.at, wanted});
    } else if (moved > ROUNDING + OFFSET_MARGIN) {
        tether_point now = frame_to_world(&p->map->frame, vec_of(placed.at));
        planner_warn(p, "snapped",
                     scope_format(p->scope, "%s was blocked, and moved by %.6g to [%.12g, %.12g].",
                                  pointer + 1, planner_to_world(p, moved), now.x, now.y));
    }
    if (mesh_corners_at(p->scope, m, placed).count > 1) {
        planner_warn(p, "ambiguous_point",
                     scope_format(p->scope,
                                  "%s is where obstacles touch, and one side of them was taken. "
                                  "Move it a little to choose the side.",
                                  pointer + 1));
    }
}

const char *describe_problem(tether_reason problem) {
    switch (problem) {
    case TETHER_REASON_OUTSIDE_MAP:
        return "is outside the map. Check its units and the map's origin";
    case TETHER_REASON_UNKNOWN_SPACE:
        return "is in unknown space. Move it, raise snap, or give the map \"unknown\": \"free\"";
    case TETHER_REASON_ROBOT_DOES_NOT_FIT:
        return "is too near an obstacle for the robot. Move it, raise snap or lower robot_radius";
    case TETHER_REASON_DISCONNECTED:
        return "is walled off from the anchor for this robot. Move one of them, or lower "
               "robot_radius";
    default:
        return "is inside an obstacle. Move it, or raise snap";
    }
}

void snap_anchor(planner *p) {
    p->anchor = place_in_map(p, p->request.anchor, NONE);
    if (p->anchor.triangle == NONE) {
        scope_fail(p->scope, TETHER_ANCHOR_BLOCKED, "/anchor", "The anchor %s.",
                   describe_problem(map_why_solid(p->map, p->anchor.at)));
    }
    point wanted = frame_to_lattice(&p->map->frame, p->request.anchor);
    if (point_distance(wanted, p->anchor.at) > ROUNDING) {
        p->anchor =
            avoid_pocket(p, p->map->mesh, wanted, (place){wanted, NONE}, p->anchor, p->snap);
    }
    report(p, "/anchor", p->request.anchor, p->map->mesh, p->anchor);
    p->home = p->space->radius > 0 ? mesh_locate(p->space->mesh, p->anchor.at, NONE) : p->anchor;
    if (p->home.triangle == NONE) {
        const mesh *m = p->space->mesh;
        double reach = lesser(p->limit, 4.0 * LATTICE_LIMIT);
        p->home = nearest_fit(p, m, p->anchor.at, p->anchor, reach, NONE);
        reach = lesser(reach, point_distance(p->anchor.at, p->home.at) + p->snap);
        p->home = p->home.triangle == NONE
                      ? p->home
                      : avoid_pocket(p, m, p->anchor.at, p->anchor, p->home, reach);
    }
    if (p->home.triangle == NONE) {
        scope_fail(p->scope, TETHER_ANCHOR_BLOCKED, "/anchor",
                   "The robot fits nowhere in sight of the anchor and within tether_length of it. "
                   "Move the anchor, lower robot_radius or lengthen the cable.");
    }
    config_cover_open(&p->configs, p->scope, p->space, p->map->mesh, p->anchor, p->home);
}

/* A trail that ends a little inside a wall came from one side of it. */
static void prefer_approach(planner *p, point at, tether_point from, place *real) {
    const mesh *m = p->map->mesh;
    walker *w = &p->configs.cables->walker;
    place before = mesh_locate(m, frame_to_lattice(&p->map->frame, from), NONE);
    if (before.triangle != NONE && !walk_to_point(w, before, real->at) &&
        !walk_to_point(w, before, at) && vec_distance(w->stopped_at, vec_of(at)) <= p->snap) {
        *real = mesh_place_on_wall(m, w->stopped_by, w->stopped_at);
    }
}

/* A point in solid space may leave it on any side. So may one in a sealed pocket that is too small
 * for the robot, such as a hollow in a scanned wall. */
static void leave_pocket(planner *p, tether_point wanted, int32_t component, snapped_point *found) {
    const mesh *real = p->map->mesh, *m = p->space->mesh;
    point at = frame_to_lattice(&p->map->frame, wanted);
    place given = mesh_locate(real, at, real->components[p->anchor.triangle]);
    bool is_sealed = given.triangle == NONE ||
                     real->components[given.triangle] != real->components[p->anchor.triangle];
    if (is_sealed && mesh_locate(m, at, NONE).triangle == NONE) {
        double reach = p->snap + ROUNDING + OFFSET_MARGIN -
                       vec_distance(frame_project(&p->map->frame, wanted), vec_of(at));
        place fit = nearest_fit(p, m, at, (place){at, NONE}, reach, component);
        if (fit.triangle != NONE) {
            found->robot = fit;
            found->real = m == real ? fit : mesh_locate(real, fit.at, NONE);
        }
    }
}

snapped_point snap_robot(planner *p, tether_point wanted, const tether_point *from,
                         const char *pointer) {
    const mesh *m = p->space->mesh;
    int32_t component = m->components[p->home.triangle];
    snapped_point found = {
        .real = place_in_map(p, wanted, p->map->mesh->components[p->anchor.triangle])};
    point at = frame_to_lattice(&p->map->frame, wanted);
    if (from && found.real.triangle != NONE && !point_equal(found.real.at, at)) {
        prefer_approach(p, at, *from, &found.real);
    }
    found.robot = found.real;
    if (found.real.triangle != NONE && p->space->radius > 0) {
        double reach = p->snap + ROUNDING + OFFSET_MARGIN;
        found.robot = mesh_locate(m, at, component);
        if (found.robot.triangle == NONE) {
            found.robot = nearest_fit(p, m, at, found.real, reach, component);
        }
        if (found.robot.triangle == NONE) {
            found.robot = nearest_fit(p, m, at, found.real, reach, NONE);
        }
    }
    if (found.robot.triangle == NONE || m->components[found.robot.triangle] != component) {
        leave_pocket(p, wanted, component, &found);
    }
    if (found.robot.triangle == NONE) {
        bool is_solid = found.real.triangle == NONE || point_distance(found.real.at, at) > ROUNDING;
        found.problem = is_solid ? map_why_solid(p->map, at) : TETHER_REASON_ROBOT_DOES_NOT_FIT;
    } else if (m->components[found.robot.triangle] != component) {
        found.problem = TETHER_REASON_DISCONNECTED;
    } else {
        report(p, pointer, wanted, m, found.robot);
    }
    return found;
}
