#include "plan/state/pose.h"

#include "plan/gcp/config_cache.h"
#include "plan/state/disc_state.h"
#include "plan/state/snap.h"
#include "plan/state/trail.h"

static snapped_point stand(planner *p, tether_point position, const tether_point *from,
                           const char *pointer) {
    snapped_point found = snap_robot(p, position, from, pointer);
    if (found.problem != TETHER_REASON_NONE && found.problem != TETHER_REASON_DISCONNECTED) {
        scope_fail(p->scope, TETHER_START_BLOCKED, pointer, "The robot's position in %s %s.",
                   pointer + 1, describe_problem(found.problem));
    }
    return found;
}

static void check_length(planner *p, double cable, const char *pointer) {
    if (cable > p->limit) {
        scope_fail(
            p->scope, TETHER_INVALID_TETHER, pointer,
            "%s needs %.10g of cable when taut, but tether_length is %.10g. Correct one of them.",
            pointer + 1, planner_to_world(p, cable), p->request.tether_length);
    }
}

static const config_set *shortest_at(planner *p, tether_point position, const char *pointer,
                                     place *at) {
    snapped_point found = stand(p, position, NULL, pointer);
    if (found.problem == TETHER_REASON_DISCONNECTED) {
        scope_fail(p->scope, TETHER_START_BLOCKED, pointer, "%s %s.", pointer + 1,
                   describe_problem(found.problem));
    }
    const config_set *shortest = shortest_config(p, found.robot);
    if (shortest->states[0].cable > p->limit && shortest->unlisted_from <= p->limit) {
        scope_fail(p->scope, TETHER_INVALID_TETHER, pointer,
                   "No cable within tether_length was found to %s, though it is not proven that "
                   "there is none. Give its tether, or lengthen the cable to %.10g.",
                   pointer + 1, planner_to_world(p, shortest->states[0].cable));
    }
    check_length(p, shortest->states[0].cable, pointer);
    *at = found.robot;
    return shortest;
}

place pose_place(planner *p, tether_point position, const char *pointer) {
    place at;
    shortest_at(p, position, pointer, &at);
    return at;
}

static lift state_at_point(planner *p, tether_point position, const char *pointer) {
    place at;
    const config_set *shortest = shortest_at(p, position, pointer, &at);
    planner_warn(p, "assumed_shortest_tether",
                 scope_format(p->scope,
                              "%s is only a point, so its cable is taken to lie the shortest way. "
                              "Give its tether if it may lie otherwise.",
                              pointer + 1));
    return config_set_lift(p, shortest, 0);
}

static lift lay_cable(planner *p, tether_line tether, const snapped_point *end,
                      const char *pointer) {
    const frame *f = &p->map->frame;
    vec first = frame_project(f, tether.points[0]);
    double gap =
        lesser(vec_distance(first, vec_of(p->anchor.at)), vec_distance(first, vec_of(p->home.at)));
    if (!(gap <= p->snap + GRAZE)) {
        scope_fail(p->scope, TETHER_INVALID_TETHER, pointer,
                   "%s begins %.6g away from the anchor. List it from the anchor to the robot.",
                   pointer + 1, planner_to_world(p, gap));
    }
    cover *cables = p->configs.cables;
    lift cable = cover_origin(cables);
    if (vec_distance(first, vec_of(p->home.at)) < vec_distance(first, vec_of(p->anchor.at))) {
        cable = config_cable(&p->configs, cover_origin(&p->configs.paths));
    }
    for (size_t i = 1; i < tether.count || i == 1; i++) {
        vec stop = {0, 0};
        point to = i + 1 < tether.count ? frame_to_lattice(f, tether.points[i]) : end->real.at;
        cable = trail_move(cables, cable, to, GRAZE, &stop);
        if (cable.node == NONE) {
            tether_point at = frame_to_world(f, stop);
            scope_fail(p->scope, TETHER_INVALID_TETHER, pointer,
                       "%s runs into an obstacle at [%.10g, %.10g], on its way to its point %zu. "
                       "Add points that lead it around.",
                       pointer + 1, at.x, at.y, i);
        }
        planner_check_time(p);
    }
    return cable;
}

static lift state_on_tether(planner *p, tether_line tether, const char *pose_pointer) {
    const char *pointer = scope_format(p->scope, "%s/tether", pose_pointer);
    const tether_point *last = &tether.points[tether.count - 1];
    snapped_point end = stand(p, *last, tether.count > 1 ? last - 1 : NULL, pose_pointer);
    lift cable = lay_cable(p, tether, &end, pointer);
    if (!config_cover_is_disc(&p->configs)) {
        check_length(p, cover_distance(p->configs.cables, cable), pointer);
        return cable;
    }
    lift state = {end.robot.at, NONE};
    cable = cover_move(p->configs.cables, cable, end.robot.at);
    if (cable.node != NONE && end.problem == TETHER_REASON_NONE) {
        check_length(p, cover_distance(p->configs.cables, cable), pointer);
        state = state_of_cable(p, cable, end.robot);
    }
    if (state.node == NONE) {
        scope_fail(p->scope, TETHER_INVALID_TETHER, pointer,
                   "%s passes through a gap that is too narrow for the robot. Correct it, or lower "
                   "robot_radius or tolerance.",
                   pointer + 1);
    }
    return state;
}

lift pose_state(planner *p, const tether_pose *pose, const char *pointer) {
    switch (pose->kind) {
    case TETHER_POSE_POINT:
        return state_at_point(p, pose->position, pointer);
    case TETHER_POSE_TETHER:
        return state_on_tether(p, pose->tether, pointer);
    default:
        return cover_origin(&p->configs.paths);
    }
}
