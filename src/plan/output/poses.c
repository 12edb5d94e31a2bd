#include "plan/output/poses.h"

#include "plan/output/twist.h"
#include "plan/report/report.h"

/* Stands in for a max_poses of 0, which sets no limit. No machine holds more. */
#define MOST_POSES 1e12
/* A segment that is a whole number of spacings on paper gets no extra pose from rounding. */
#define STEP_NOISE 1e-12

typedef struct pose_writer {
    planner *planner;
    tether_waypoint *poses;
    pose_bearing *bearings; /* one for each pose */
    size_t count;
    lift cable;           /* at the last bend */
    double most_paid_out; /* on the leg in hand */
} pose_writer;

static double world_distance(tether_point a, tether_point b) {
    return hypot(b.x - a.x, b.y - a.y);
}

static double steps_between(tether_point a, tether_point b, double spacing) {
    return greater(ceil(world_distance(a, b) / spacing * (1 - STEP_NOISE)), 1);
}

/* The yaw that the request gives for the end of a leg, or NaN. */
static double stop_yaw(const planner *p, size_t leg) {
    const tether_request *q = &p->request;
    size_t goal = p->report->result.legs[leg]->goal;
    if (goal != TETHER_NO_GOAL) {
        return q->goal_yaws ? q->goal_yaws[goal] : NAN;
    }
    bool has_target = q->task == TETHER_TASK_TR || q->finish == TETHER_FINISH_TARGET;
    return has_target && q->target_yaw && leg + 1 == p->report->result.leg_count ? *q->target_yaw
                                                                                 : NAN;
}

/* A pose has one goal and one goal_yaw, so of two such stops at one point each has its own. */
static bool repeats_pose(const planner *p, size_t index) {
    const tether_leg *leg = p->report->result.legs[index];
    return index > 0 && leg->path.count == 1 &&
           (leg->goal != TETHER_NO_GOAL || !isnan(stop_yaw(p, index)));
}

static double count_poses(const planner *p, double spacing) {
    const tether_result *r = &p->report->result;
    double count = 1;
    for (size_t i = 1; i < r->path.count; i++) {
        count += steps_between(r->path.points[i - 1], r->path.points[i], spacing);
    }
    for (size_t i = 0; i < r->leg_count; i++) {
        count += repeats_pose(p, i);
    }
    return count;
}

/* Each segment takes less than one step more than its length needs. The result has three digits. */
static double sufficient_spacing(const tether_result *r, double spare_poses) {
    double least = (r->length + 2 * r->precision * (double)r->leg_count) / (spare_poses + 1);
    double digit = pow(10, floor(log10(least)) - 2);
    return ceil(least / digit) * digit;
}

static _Noreturn void refuse(planner *p, double count, double most) {
    double fixed = count_poses(p, INFINITY);
    if (fixed > most) {
        scope_fail(p->scope, TETHER_TOO_LARGE, "/spacing",
                   "The plan's bends and stops alone need %.0f poses, but the limit is %.0f. Leave "
                   "out spacing, or split the plan.",
                   fixed, most);
    }
    scope_fail(p->scope, TETHER_TOO_LARGE, "/spacing",
               "A spacing of %g gives %s%.0f poses, but the limit is %.0f. A spacing of %.3g would "
               "do.",
               p->request.spacing, count > MOST_POSES ? "over " : "", lesser(count, MOST_POSES),
               most, sufficient_spacing(&p->report->result, most - fixed));
}

/* The share of the way from a to b at which it enters a half-edge. */
static double entry_share(const mesh *m, int32_t edge, point a, point b) {
    point ends[2] = {mesh_origin(m, edge), mesh_destination(m, edge)}, way = point_minus(b, a);
    double share = INFINITY;
    for (int i = 0; i < 2; i++) {
        if (orient(a, b, ends[i]) == 0) {
            share = lesser(share, (double)point_dot(point_minus(ends[i], a), way) /
                                      (double)point_dot(way, way));
        }
    }
    double before = (double)orient(ends[0], ends[1], a),
           after = (double)orient(ends[0], ends[1], b);
    return share < INFINITY ? share : before / (before - after);
}

/* The taut cable to a point that rounding may have moved just out of its node's triangle. A funnel
 * only holds beyond its entry. */
static lift cable_near(const cover *c, lift p) {
    const mesh *m = c->walker.mesh;
    for (; p.node != COVER_ROOT; p.node = c->nodes.items[p.node].parent) {
        int32_t entry = c->nodes.items[p.node].entry;
        if (orient(mesh_origin(m, entry), mesh_destination(m, entry), p.at) > 0) {
            break;
        }
    }
    return p;
}

static double cable_yaw(const planner *p, lift cable, vec exactly) {
    vec out = cable_direction(&p->configs, cable, exactly), axis = p->map->frame.x_axis;
    return out.x == 0 && out.y == 0
               ? NAN
               : atan2(axis.y * out.x + axis.x * out.y, axis.x * out.x - axis.y * out.y);
}

static tether_waypoint plain_pose(tether_point at, double yaw, double distance, double paid_out) {
    return (tether_waypoint){.position = at,
                             .yaw = yaw,
                             .distance = distance,
                             .paid_out = paid_out,
                             .goal = TETHER_NO_GOAL,
                             .goal_yaw = NAN,
                             .goal_turn = NAN};
}

/* Poses between two bends are off the lattice, and rounded they may be in a wall that the path
 * touches. So the cable follows the segment's own triangles. */
static void add_segment(pose_writer *w, point end, tether_point to) {
    planner *p = w->planner;
    cover *cables = p->configs.cables;
    const index_list *entered = &cables->walker.entered;
    tether_waypoint first = w->poses[w->count - 1];
    tether_point from = first.position;
    lift start = w->cable;
    w->cable = cover_advance(cables, start, end);
    double yaw = w->poses[w->count - 1].yaw = atan2(to.y - from.y, to.x - from.x);
    double length = planner_to_world(p, point_distance(start.at, end));
    size_t steps = (size_t)steps_between(from, to, p->request.spacing);
    size_t run_end = w->count - 1 + steps;
    int32_t node = start.node, next = 0;
    for (size_t i = 1; i <= steps; i++) {
        double share = (double)i / (double)steps;
        while (next < entered->count &&
               entry_share(cables->walker.mesh, entered->items[next], start.at, end) <= share) {
            node = cover_enter(cables, node, entered->items[next++]);
        }
        vec exactly = vec_between(vec_of(start.at), vec_of(end), share);
        lift near = cable_near(cables, (lift){point_nearest(exactly), node});
        double cable = planner_to_world(p, cover_distance(cables, near));
        w->bearings[w->count - 1].run_end = run_end;
        w->bearings[w->count] = (pose_bearing){cable_yaw(p, near, exactly), w->count};
        tether_point at = {from.x + share * (to.x - from.x), from.y + share * (to.y - from.y)};
        w->poses[w->count++] = plain_pose(i < steps ? at : to, yaw, first.distance + share * length,
                                          lesser(cable, w->most_paid_out));
        w->poses[w->count - 1].wrap =
            lesser(cable_wrapping(&p->configs, near, 0).angle, p->report->result.max_wrap);
    }
}

static void add_leg(pose_writer *w, size_t index, const driven_leg *driven, double distance) {
    const tether_result *r = &w->planner->report->result;
    const tether_leg *leg = r->legs[index];
    ASSERT((size_t)driven->path.count == leg->path.count);
    w->cable = driven->cable;
    w->most_paid_out =
        index == 0 ? r->max_paid_out : lesser(r->max_paid_out, w->planner->request.tether_length);
    size_t first = w->count - 1;
    for (int32_t i = 1; i < driven->path.count; i++) {
        add_segment(w, driven->path.items[i], leg->path.points[i]);
    }
    for (size_t i = first; i + 1 < w->count; i++) {
        w->poses[i].working = leg->working;
    }
    if (repeats_pose(w->planner, index)) {
        tether_waypoint before = w->poses[w->count - 1];
        w->bearings[w->count] = (pose_bearing){w->bearings[w->count - 1].cable, w->count};
        w->poses[w->count++] = plain_pose(before.position, before.yaw, 0, 0);
    }
    tether_waypoint *stop = &w->poses[w->count - 1];
    stop->distance = distance;
    stop->paid_out = leg->end->paid_out;
    stop->wrap = leg->end->wrap;
    stop->goal = leg->goal == TETHER_NO_GOAL ? stop->goal : leg->goal;
    double yaw = stop_yaw(w->planner, index);
    stop->goal_yaw = isnan(yaw) ? stop->goal_yaw : remainder(yaw, 2 * M_PI);
}

/* Poses at one point all face the way on from there. */
static void share_yaws(tether_waypoint *poses, size_t count) {
    for (size_t i = count - 1; i > 0; i--) {
        if (world_distance(poses[i - 1].position, poses[i].position) == 0) {
            poses[i - 1].yaw = poses[i].yaw;
        }
    }
}

/* As given, or as the twist says, or else the way in which the start's line ends. A step within
 * `snap` may be noise. */
static double start_yaw(const planner *p, double cable_yaw) {
    const tether_request *q = &p->request;
    if (q->start_yaw && !isnan(*q->start_yaw)) {
        return remainder(*q->start_yaw, 2 * M_PI);
    }
    if (q->twist && !isnan(cable_yaw)) {
        return remainder(cable_yaw + *q->twist, 2 * M_PI);
    }
    tether_line line = q->start.tether;
    for (size_t i = q->start.kind == TETHER_POSE_TETHER ? line.count : 0; i > 0; i--) {
        tether_point from = line.points[i - 1], to = line.points[line.count - 1];
        if (world_distance(from, to) > q->snap + p->report->result.precision) {
            return atan2(to.y - from.y, to.x - from.x);
        }
    }
    return 0;
}

/* A robot that does not move turns only where a stop asks it to. */
static void face_stops(tether_waypoint *poses, size_t count, double yaw) {
    for (size_t i = 0; i < count; i++) {
        yaw = poses[i].yaw = isnan(poses[i].goal_yaw) ? yaw : poses[i].goal_yaw;
    }
}

void result_poses(planner *p, const driven_leg *legs) {
    tether_result *r = &p->report->result;
    double count = count_poses(p, p->request.spacing);
    double most =
        p->request.max_poses ? lesser((double)p->request.max_poses, MOST_POSES) : MOST_POSES;
    if (count > most) {
        refuse(p, count, most);
    }
    pose_writer w = {
        .planner = p, .poses = NEW(p->report->memory, tether_waypoint, count), .count = 1};
    w.poses[0] = plain_pose(r->start->position, 0, 0, r->start->paid_out);
    w.poses[0].wrap = r->start->wrap;
    lift first = r->leg_count > 0 ? legs[0].cable : config_cable(&p->configs, p->start);
    w.bearings = NEW(p->scope, pose_bearing, count);
    w.bearings[0] = (pose_bearing){cable_yaw(p, first, vec_of(first.at)), 0};
    double distance = 0;
    for (size_t i = 0; i < r->leg_count; i++) {
        distance += r->legs[i]->length;
        add_leg(&w, i, &legs[i], distance);
    }
    ASSERT(w.count == (size_t)count);
    if (r->path.count > 1) {
        share_yaws(w.poses, w.count);
    } else {
        face_stops(w.poses, w.count, start_yaw(p, w.bearings[0].cable));
    }
    choose_turns(&p->request, w.poses, w.bearings, w.count);
    const tether_waypoint **list = NEW(p->report->memory, const tether_waypoint *, w.count);
    for (size_t i = 0; i < w.count; i++) {
        list[i] = &w.poses[i];
    }
    r->poses = list;
    r->pose_count = w.count;
}
