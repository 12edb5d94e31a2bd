#include "plan/state/kept_out.h"

#include "geometry/mesh/locate.h"
#include "plan/core/rules.h"
#include "plan/report/report.h"
#include "plan/state/points/nearest_fit.h"
#include "plan/state/points/snap.h"
#include "plan/state/trespass.h"
#include "plan/zones/zoned_leg.h"

static place place_in_zones(planner *p, lift state) {
    return keep_out_place(p->zones, p->scope, cover_place(&p->configs.paths, state));
}

static bool is_no_worse(planner *p, lift state, double most_cable) {
    return config_paid_out(&p->configs, state) <= most_cable &&
           (!planner_limits_wrap(p) ||
            wrapping_is_within(config_wrapping(&p->configs, state, 0), p->wrap_on_legs));
}

/* The nearest state outside the zones that is one straight step away, and whose cable is no worse.
 * It has no node if there is none. */
static lift nearest_exit(planner *p, lift inside) {
    const mesh *m = p->zones->space->mesh;
    vec at = vec_of(inside.at);
    heap walls = {0};
    for (int32_t wall = 0; wall < m->corner_count; wall++) {
        heap_push(p->scope, &walls, vec_distance(at, nearest_on_wall(m, wall, at)), wall);
    }
    bool was_admissible = planner_admits(p, inside);
    double most = greater(p->limit, config_paid_out(&p->configs, inside));
    for (double farthest = INFINITY; walls.count > 0 && heap_least(&walls) < farthest;) {
        int32_t wall = heap_pop(&walls).item;
        vec foot = nearest_on_wall(m, wall, at);
        lift out = cover_move(&p->configs.paths, inside, mesh_place_on_wall(m, wall, foot).at);
        if (out.node == NONE) {
            continue;
        }
        trespasser robot = trespasser_at(p, inside.at);
        if ((was_admissible ? planner_admits(p, out) : is_no_worse(p, out, most)) &&
            trespass_along(p, &robot, inside.at, out.at) == INFINITY) {
            return out;
        }
        /* A robot at the edge of a pit must not be sent across it. */
        farthest = lesser(farthest, 2 * point_distance(inside.at, out.at) + p->space->thickness);
    }
    return (lift){inside.at, NONE};
}

static bool is_within_snap(const planner *p, lift from, lift to) {
    return to.node != NONE &&
           point_distance(from.at, to.at) <= snap_distance(p) + ROUNDING + OFFSET_MARGIN;
}

static void report_snap(planner *p, const char *pointer, lift from, lift to) {
    snap_report(p, pointer, frame_to_world(&p->map->frame, vec_of(from.at)), p->space->mesh,
                cover_place(&p->configs.paths, to));
}

static lift home_outside(planner *p) {
    lift root = cover_origin(&p->configs.paths), home = nearest_exit(p, root);
    if (home.node == NONE) {
        report_refuse(
            p, vec_of(root.at), TETHER_ANCHOR_BLOCKED, "/anchor",
            "The robot fits nowhere outside keep_out in sight of the anchor and within "
            "tether_length of it. Move the anchor, change the zones or lengthen the cable.");
    }
    if (report_count_warnings(p, "home_kept_out") == 0) {
        report_warn(p, "home_kept_out",
                    "A keep_out zone leaves the robot no room at the anchor, so home is the "
                    "nearest place outside it.");
        report_place_warning(p, frame_to_world(&p->map->frame, vec_of(home.at)));
    }
    return home;
}

/* A checked path may also begin at the anchor itself, or somewhere else. */
static bool starts_at_home(const planner *p) {
    const tether_request *r = &p->request;
    return p->start.node == COVER_ROOT && point_equal(p->start.at, p->home.at) &&
           r->start.kind == TETHER_POSE_HOME &&
           (r->task != TETHER_TASK_CHECK ||
            vec_distance(frame_project(&p->map->frame, r->path.points[0]), vec_of(p->home.at)) >
                snap_distance(p) + GRAZE);
}

void kept_out_start(planner *p) {
    lift given = p->start = p->start.node == NONE ? cover_origin(&p->configs.paths) : p->start;
    if (place_in_zones(p, given).triangle != NONE) {
        return;
    }
    if (starts_at_home(p)) {
        p->start = home_outside(p);
        return;
    }
    tether_point position = frame_to_world(&p->map->frame, vec_of(given.at));
    if (p->request.task == TETHER_TASK_CHECK) {
        if (trespass_at(p, given.at)) {
            report_warn(p, "start_kept_out",
                        "The robot starts in a keep_out zone. The path must leave it.");
            report_place_warning(p, position);
        }
        return;
    }
    p->start = nearest_exit(p, given);
    if (p->start.node == NONE) {
        report_refuse(
            p, vec_of(given.at), TETHER_START_BLOCKED, "/start",
            "The robot stands in a keep_out zone, and no straight way out of it is free and "
            "within the cable's limits. Move the robot, or plan without that zone.");
    }
    if (is_within_snap(p, given, p->start)) {
        report_snap(p, "/start", given, p->start);
        return;
    }
    p->start_in_zone = scope_copy(p->scope, &given, 1, sizeof given);
    report_warn(p, "start_kept_out",
                "The robot starts in a keep_out zone. It first leaves by the "
                "shortest straight way, which is %.6g long.",
                planner_to_world(p, point_distance(given.at, p->start.at)));
    report_place_warning(p, position);
}

/* Says how much cable the shortest way round the zones would take, if there is one. */
static _Noreturn void refuse_end(planner *p, const char *pointer, bool is_proven) {
    point_list path = {0};
    zoned_leg_between(p, p->start, p->end, INFINITY, POOL_LEG_STEPS, &path);
    lift cable = config_cable(&p->configs, p->start);
    double most = 0;
    for (int32_t i = 0; i < path.count; i++) {
        cable = cover_advance(p->configs.cables, cable, path.items[i]);
        most = greater(most, cover_distance(p->configs.cables, cable));
    }
    const char *cure = "Change the zones, or end with the cable lying another way";
    if (most > p->limit) {
        cure = scope_format(p->scope, "The shortest way round them takes a tether_length of %.10g",
                            planner_to_world(p, most));
    }
    report_refuse(
        p, vec_of(p->end.at), TETHER_UNREACHABLE, pointer,
        "The keep_out zones bar every way%s to the %s, with its cable lying as it must. %s.",
        is_proven ? "" : " that was tried (this is not proven)", pointer + 1, cure);
}

void kept_out_end(planner *p) {
    const tether_request *r = &p->request;
    bool has_target = r->task == TETHER_TASK_TR || r->finish == TETHER_FINISH_TARGET;
    const char *pointer = r->task == TETHER_TASK_TR ? "/target" : "/finish";
    lift given = p->end;
    if (place_in_zones(p, given).triangle == NONE &&
        (!has_target || r->target.kind == TETHER_POSE_HOME)) {
        p->end = home_outside(p);
    } else if (place_in_zones(p, given).triangle == NONE) {
        p->end = nearest_exit(p, given);
        if (!is_within_snap(p, given, p->end)) {
            report_refuse(p, vec_of(given.at), TETHER_UNREACHABLE, pointer, "The %s %s.",
                          pointer + 1, describe_problem(TETHER_REASON_KEPT_OUT));
        }
        report_snap(p, pointer, given, p->end);
    }
    zoned_leg way = zoned_leg_between(p, p->start, p->end, p->limit, TP_LEAST_STEPS, NULL);
    if (way.end.node == NONE) {
        refuse_end(p, pointer, way.bound == INFINITY);
    }
}

bool kept_out_snap(planner *p, tether_point wanted, const char *pointer, place *at) {
    const mesh *m = p->zones->space->mesh;
    int32_t component = m->components[place_in_zones(p, p->start).triangle];
    place found = keep_out_place(p->zones, p->scope, *at);
    if (found.triangle != NONE) {
        return m->components[found.triangle] == component;
    }
    found = nearest_fit(p, m, frame_to_lattice(&p->map->frame, wanted),
                        mesh_locate(p->map->mesh, at->at, NONE),
                        snap_reach(p, wanted) + OFFSET_MARGIN, component);
    if (found.triangle != NONE) {
        found = mesh_locate(p->space->mesh, found.at, p->space->mesh->components[at->triangle]);
    }
    if (found.triangle != NONE) {
        *at = found;
        snap_report(p, pointer, wanted, p->space->mesh, found);
    }
    return found.triangle != NONE;
}
