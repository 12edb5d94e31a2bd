#include "plan/state/points/snap.h"

#include "geometry/mesh/locate.h"
#include "map/growing/offset.h"
#include "plan/report/report.h"
#include "plan/state/points/nearest_fit.h"

double snap_reach(const planner *p, tether_point wanted) {
    const frame *f = &p->map->frame;
    /* A point far outside was brought closer, which must not count as snapping. */
    return snap_distance(p) + ROUNDING -
           vec_distance(frame_project(f, wanted), vec_of(frame_to_lattice(f, wanted)));
}

place snap_to_map(const planner *p, tether_point wanted, int32_t preferred) {
    point at = frame_to_lattice(&p->map->frame, wanted);
    double reach = snap_reach(p, wanted);
    place found = mesh_locate(p->map->mesh, at, preferred);
    if (found.triangle == NONE &&
        !(reach > 0 && mesh_nearest_wall(p->map->mesh, at, reach, &found))) {
        found = (place){at, NONE};
    }
    return found;
}

place snap_other_side(planner *p, tether_point wanted, place placed) {
    const mesh *m = p->map->mesh;
    point at = frame_to_lattice(&p->map->frame, wanted);
    place none = {at, NONE};
    if (point_equal(at, placed.at) || point_distance(at, placed.at) > ROUNDING) {
        return none;
    }
    vec onward = vec_heading(vec_of(placed.at), vec_of(at));
    place beyond =
        mesh_locate(m, point_nearest(vec_step(vec_of(at), onward, THROUGH_THIN_WALL)), NONE);
    return beyond.triangle == NONE ? none : nearest_fit(p, m, at, beyond, ROUNDING, NONE);
}

void snap_report(planner *p, const char *pointer, tether_point wanted, const mesh *m,
                 place placed) {
    double moved = vec_distance(frame_project(&p->map->frame, wanted), vec_of(placed.at));
    report_use_snap(p, moved);
    if (moved < 1) {
        PUSH(p->scope, p->report->given, (given_point){placed.at, wanted});
    } else if (moved > ROUNDING + OFFSET_MARGIN) {
        tether_point now = frame_to_world(&p->map->frame, vec_of(placed.at));
        report_warn(p, "snapped", "%s was blocked, and moved by %.6g to [%.12g, %.12g].",
                    pointer + 1, planner_to_world(p, moved), now.x, now.y);
    }
    if (mesh_corners_at(p->scope, m, placed).count > 1 ||
        snap_other_side(p, wanted, placed).triangle != NONE) {
        report_warn(p, "ambiguous_point",
                    "%s is where obstacles touch, or on a wall without thickness, "
                    "and one side was taken. Move it a little to choose the side.",
                    pointer + 1);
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
    case TETHER_REASON_SELF_CROSSING:
        return "was reached only with the trapped cable crossing itself. Free the cable, or set "
               "allow_self_crossing";
    case TETHER_REASON_KEPT_OUT:
        return "is in a keep_out zone, too near one for the robot, or cut off by them. Move it, "
               "raise snap or change the zones";
    default:
        return "is inside an obstacle. Move it, or raise snap";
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
        double reach = snap_reach(p, wanted) + OFFSET_MARGIN;
        place fit = nearest_fit(p, m, at, (place){at, NONE}, reach, component);
        if (fit.triangle != NONE) {
            found->robot = fit;
            found->real = m == real ? fit : mesh_locate(real, fit.at, NONE);
        }
    }
}

snapped_point snap_robot(planner *p, tether_point wanted, const char *pointer) {
    const mesh *m = p->space->mesh;
    int32_t component = p->home.triangle == NONE ? NONE : m->components[p->home.triangle];
    snapped_point found = {
        .real = snap_to_map(p, wanted, p->map->mesh->components[p->anchor.triangle])};
    point at = frame_to_lattice(&p->map->frame, wanted);
    found.robot = found.real;
    if (found.real.triangle != NONE && p->space->radius > 0) {
        double reach = snap_distance(p) + ROUNDING + OFFSET_MARGIN;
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
        snap_report(p, pointer, wanted, m, found.robot);
    }
    return found;
}

snapped_point snap_standing(planner *p, tether_point wanted, const char *pointer) {
    snapped_point found = snap_robot(p, wanted, pointer);
    if (found.problem != TETHER_REASON_NONE && found.problem != TETHER_REASON_DISCONNECTED) {
        report_refuse(p, vec_of(frame_to_lattice(&p->map->frame, wanted)), TETHER_START_BLOCKED,
                      pointer, "The robot's position in %s %s.", pointer + 1,
                      describe_problem(found.problem));
    }
    return found;
}

/* The robot of a trapped cable may be in any component, so the request's points tell which are
 * sealed pockets. Where they do not, it is in home's if it can be. */
static place fit_outside_pockets(planner *p, point at, place viewpoint, double reach) {
    const mesh *m = p->space->mesh;
    place nearest = nearest_fit(p, m, at, viewpoint, reach, NONE);
    if (nearest.triangle == NONE) {
        return nearest;
    }
    int32_t own = p->home.triangle == NONE ? NONE : m->components[p->home.triangle];
    place with_home = own == NONE || own == m->components[nearest.triangle]
                          ? nearest
                          : nearest_fit(p, m, at, viewpoint, reach, own);
    return with_home.triangle != NONE ? with_home
                                      : avoid_pocket(p, m, at, viewpoint, nearest, reach);
}

place snap_cable_end(planner *p, tether_point wanted, place end) {
    point at = frame_to_lattice(&p->map->frame, wanted);
    double reach = snap_reach(p, wanted);
    if (p->space->radius == 0) {
        return point_distance(end.at, at) <= reach ? end : (place){at, NONE};
    }
    place robot = mesh_locate(p->space->mesh, at, NONE);
    bool stays =
        robot.triangle != NONE && reach >= 0 && walk_to_point(&p->configs.cables->walker, end, at);
    return stays ? robot : fit_outside_pockets(p, at, end, reach + OFFSET_MARGIN);
}
