/* No admissible state lies farther from the anchor than the cable is long, and by the paper's
 * convexity no shortest motion between two does. A given line pulls taut within its convex hull.
 * So a box around that disc and all given points holds every plan, and its bounds are true. */
#include "plan/core/window.h"

/* A window's sides lie on a grid with a step of at most this share of its width. A finer grid
 * makes windows smaller, and fewer requests share one. */
enum { STEPS_PER_WINDOW = 8 };

/* The anchor and a point may each move by snap, and the start may be overdrawn by as much. The
 * window's sides grow like walls, by at most twice the radius or the least offset, and a disc's
 * path lies as far again beside its cable. */
static double margin_of(const planner *p) {
    double radius = p->request.robot_radius * p->map->frame.scale;
    return 3 * (p->snap + GRAZE) + 4 * (radius + OFFSET_LEAST);
}

typedef struct extent {
    vec min, max;
} extent;

static void include_points(const planner *p, extent *e, const tether_point *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        vec at = vec_of(frame_to_lattice(&p->map->frame, points[i]));
        e->min = (vec){lesser(e->min.x, at.x), lesser(e->min.y, at.y)};
        e->max = (vec){greater(e->max.x, at.x), greater(e->max.y, at.y)};
    }
}

static void include_pose(const planner *p, extent *e, const tether_pose *pose) {
    if (pose->kind == TETHER_POSE_POINT) {
        include_points(p, e, &pose->position, 1);
    } else if (pose->kind == TETHER_POSE_TETHER) {
        include_points(p, e, pose->tether.points, pose->tether.count);
    }
}

static extent extent_of_request(const planner *p) {
    const tether_request *r = &p->request;
    vec anchor = vec_of(frame_to_lattice(&p->map->frame, r->anchor));
    extent e = {vec_step(anchor, (vec){1, 1}, -p->limit), vec_step(anchor, (vec){1, 1}, p->limit)};
    include_pose(p, &e, &r->start);
    bool is_tour = r->task == TETHER_TASK_TMV || r->task == TETHER_TASK_TTSP;
    if (r->task == TETHER_TASK_TR || (is_tour && r->finish == TETHER_FINISH_TARGET)) {
        include_pose(p, &e, &r->target);
    }
    if (r->task == TETHER_TASK_CHECK) {
        include_points(p, &e, r->path.points, r->path.count);
    } else if (r->task != TETHER_TASK_TR && r->task != TETHER_TASK_REACH) {
        include_points(p, &e, r->goals, r->goal_count);
    }
    return e;
}

static int32_t on_lattice(double value) {
    return (int32_t)greater(lesser(value, LATTICE_LIMIT), -LATTICE_LIMIT);
}

box planner_window(const planner *p) {
    extent e = extent_of_request(p);
    double margin = lesser(margin_of(p), LONGEST_CABLE);
    double step = exp2(floor(log2(2 * (p->limit + margin) / STEPS_PER_WINDOW)));
    return (box){{on_lattice(step * floor((e.min.x - margin) / step)),
                  on_lattice(step * floor((e.min.y - margin) / step))},
                 {on_lattice(step * ceil((e.max.x + margin) / step)),
                  on_lattice(step * ceil((e.max.y + margin) / step))}};
}

void planner_check_window(const planner *p, tether_skipped goal) {
    box window = p->map->window;
    point at = p->anchor.at;
    double room = lesser(lesser(at.x - window.min.x, window.max.x - at.x),
                         lesser(at.y - window.min.y, window.max.y - at.y));
    bool may_leave = goal.required_tether_length * p->map->frame.scale + margin_of(p) > room;
    if (p->map->is_window && (goal.reason == TETHER_REASON_DISCONNECTED ||
                              (goal.reason == TETHER_REASON_TETHER_TOO_SHORT && may_leave))) {
        scope_fail(p->scope, TETHER_UNREACHABLE, "", "The goal needs the whole map.");
    }
}
