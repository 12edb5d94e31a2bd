#include "plan/state/points/anchor.h"

#include "geometry/mesh/locate.h"
#include "plan/core/request.h"
#include "plan/report/report.h"
#include "plan/state/disc/wind_in.h"
#include "plan/state/points/nearest_fit.h"
#include "plan/state/points/snap.h"

static place find_home(planner *p, place anchor) {
    const mesh *m = p->space->mesh;
    place home = p->space->radius > 0 ? mesh_locate(m, anchor.at, NONE) : anchor;
    if (home.triangle != NONE) {
        return home;
    }
    double reach = lesser(p->limit, 4.0 * LATTICE_LIMIT);
    home = nearest_fit(p, m, anchor.at, anchor, reach, NONE);
    reach = lesser(reach, point_distance(anchor.at, home.at) + snap_distance(p));
    return home.triangle == NONE ? home : avoid_pocket(p, m, anchor.at, anchor, home, reach);
}

/* A home that is no further from the anchor than a grown wall has no obstacle to hide a nearer one.
 */
void anchor_open_cover(planner *p, place home) {
    config_cover *r = &p->configs;
    p->home = home;
    config_cover_open(r, p->scope, p->space, p->map->mesh, p->anchor, home);
    r->protected_corners = p->protected_corners;
    if (r->root_length > p->space->thickness + ROUNDING &&
        least_cable_near_home(p) < r->root_length - 2 * ROUNDING) {
        config_cover_loosen(r);
    }
}

static void settle(planner *p, place anchor) {
    p->anchor = anchor;
    snap_report(p, "/anchor", p->request.anchor, p->map->mesh, anchor);
    p->free_home = find_home(p, anchor);
    anchor_open_cover(p, p->free_home);
}

/* The first line of the request that begins at the anchor. It may be empty. */
static tether_line line_from_anchor(const tether_request *r) {
    bool has_target =
        r->task == TETHER_TASK_TR || (request_has_finish(r) && r->finish == TETHER_FINISH_TARGET);
    if (r->start.kind == TETHER_POSE_TETHER) {
        return r->start.tether;
    }
    if (has_target && r->target.kind == TETHER_POSE_TETHER) {
        return r->target.tether;
    }
    bool is_from_home = r->task == TETHER_TASK_CHECK && r->start.kind == TETHER_POSE_HOME;
    return is_from_home ? r->path : (tether_line){NULL, 0};
}

/* Where obstacles touch, or on a wall without thickness, the anchor has several sides. Returns the
 * one by which a given line leaves it, or else no place. */
static place side_of_given_line(planner *p, place anchor) {
    const mesh *m = p->map->mesh;
    index_list corners = mesh_corners_at(p->scope, m, anchor);
    place beyond = snap_other_side(p, p->request.anchor, anchor), none = {anchor.at, NONE};
    if (corners.count < 2 && beyond.triangle == NONE) {
        return none;
    }
    tether_line line = line_from_anchor(&p->request);
    walker w = {.scope = p->scope, .mesh = m};
    for (size_t i = 0; i < line.count; i++) {
        point next = frame_to_lattice(&p->map->frame, line.points[i]);
        if (point_distance(next, anchor.at) <= THROUGH_THIN_WALL) {
            continue;
        }
        if (walk_to_point(&w, anchor, next)) {
            return anchor;
        }
        for (int32_t k = 0; k < corners.count; k++) {
            if (walk_to_point(&w, mesh_corner_place(m, corners.items[k]), next)) {
                return mesh_corner_place(m, corners.items[k]);
            }
        }
        return beyond.triangle != NONE && walk_to_point(&w, beyond, next) ? beyond : none;
    }
    return none;
}

/* The wall nearest to a blocked anchor may face a slit or a nook that the robot cannot get to. Then
 * this is a wall within `snap` that it can, if there is one. */
static place open_face(planner *p, point wanted, place nearest) {
    const mesh *real = p->map->mesh, *m = p->space->mesh;
    double snap = snap_reach(p, p->request.anchor), beside = 2 * p->space->thickness;
    place home = find_home(p, nearest), anywhere = {wanted, NONE};
    bool is_beside = home.triangle != NONE && point_distance(home.at, nearest.at) <= beside;
    place fit = is_beside ? home : nearest_fit(p, m, wanted, anywhere, snap + beside, NONE);
    if (fit.triangle == NONE) {
        return nearest;
    }
    fit = avoid_pocket(p, m, wanted, anywhere, fit, snap + beside);
    if (point_equal(fit.at, home.at)) {
        return nearest;
    }
    place face = nearest_fit(p, real, wanted, mesh_locate(real, fit.at, NONE), snap, NONE);
    return face.triangle == NONE ? nearest : face;
}

void anchor_place(planner *p) {
    place anchor = snap_to_map(p, p->request.anchor, NONE);
    point wanted = frame_to_lattice(&p->map->frame, p->request.anchor);
    if (anchor.triangle == NONE) {
        report_refuse(p, vec_of(wanted), TETHER_ANCHOR_BLOCKED, "/anchor", "The anchor %s.",
                      describe_problem(map_why_solid(p->map, wanted)));
    }
    const mesh *m = p->map->mesh;
    place told = side_of_given_line(p, anchor), anywhere = {wanted, NONE};
    if (told.triangle != NONE) {
        anchor = told;
    } else if (!point_equal(wanted, anchor.at)) {
        anchor = avoid_pocket(p, m, wanted, anywhere, anchor, snap_reach(p, p->request.anchor));
        if (p->space->radius > 0 && point_distance(wanted, anchor.at) > GRAZE) {
            anchor = open_face(p, wanted, anchor);
        }
    } else if (mesh_corners_at(p->scope, m, anchor).count > 1) {
        anchor = avoid_pocket(p, m, wanted, anywhere, anchor, ROUNDING);
    }
    settle(p, anchor);
}

void anchor_move(planner *p, place anchor) {
    report_drop_warnings(p, "snapped");
    report_drop_warnings(p, "ambiguous_point");
    settle(p, anchor);
}

void anchor_require_home(planner *p) {
    if (p->home.triangle == NONE) {
        report_refuse(
            p, vec_of(p->anchor.at), TETHER_ANCHOR_BLOCKED, "/anchor",
            "The robot fits nowhere in sight of the anchor and within tether_length of it. "
            "Move the anchor, lower robot_radius or lengthen the cable.");
    }
}
