#include "plan/state/points/nearest_fit.h"

#include "geometry/mesh/locate.h"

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

place nearest_fit(planner *p, const mesh *m, point wanted, place viewpoint, double reach,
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

place avoid_pocket(planner *p, const mesh *m, point wanted, place viewpoint, place nearest,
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
