#include "plan/drive/clearance.h"

#include "plan/core/steps.h"
#include "plan/drive/arc_trim.h"
#include "plan/drive/fillet.h"
#include "plan/drive/spokes.h"
#include "plan/drive/straighten.h"
#include "plan/report/report.h"
#include "plan/zones/zoned_leg.h"

/* Under the least, a spoke's excess would be lost in rounding. No point of a map is as far as the
 * most from a wall. */
enum { LEAST_CLEARANCE = 1024, MOST_CLEARANCE = LATTICE_LIMIT };

static bool lays_same_cable(planner *p, const driven_leg *leg, point_list path) {
    cover *cables = p->configs.cables;
    lift at = leg->cable, end = config_cable(&p->configs, leg->to);
    for (int32_t i = 1; i + 1 < path.count && at.node != NONE; i++) {
        at = cover_move(cables, at, path.items[i]);
    }
    return at.node != NONE &&
           cover_move_to_place(cables, at, cover_place(cables, end)).node == end.node;
}

/* The leg stays as it is unless exact tests pass its cable along the whole path. */
static void adopt(planner *p, driven_leg *leg, point_list path) {
    bool is_same = lays_same_cable(p, leg, path);
    ASSERT(is_same || p->zones); /* whose space is rounded apart from the walls */
    driven_leg moved = *leg;
    moved.path = path;
    moved.path.items = scope_copy(p->scope, path.items, (size_t)path.count, sizeof *path.items);
    moved.path.capacity = path.count;
    point tightest;
    bool is_all_along = p->request.task == TETHER_TASK_COVERAGE;
    wrapping most = wrapping_worst(wrapping_worst(p->most_wrap, leg->most_wrap),
                                   cable_wrapping(&p->configs, leg->cable, 0));
    if (is_same && trim_arcs(p, &moved, &tightest) && wrapping_is_within(moved.most_wrap, most) &&
        (!is_all_along || line_keeps_rules(p, leg->cable, moved.path.items, moved.path.count))) {
        *leg = moved;
    }
}

/* A planner for which the zones are walls to the robot, and the leg in its cover. The leg's `to`
 * has no node if rounding closes its way there. */
static planner *among_zones(scope *s, planner *p, driven_leg *leg) {
    planner *own = planner_fork(p, s);
    config_cover *c = &own->configs;
    const cover *cables = p->configs.cables;
    point_list taut = {0};
    zoned_leg_between(p, leg->from, leg->to, p->limit, MAX_SEARCH_STEPS, &taut);
    place from = keep_out_place(p->zones, s, cover_place(&p->configs.paths, leg->from));
    leg->to.node = NONE;
    if (from.triangle == NONE || taut.count == 0) {
        return own;
    }
    own->space = p->zones->space;
    config_cover_open(c, s, own->space, p->map->mesh, p->anchor, (place){from.at, NONE});
    config_cover_hold(
        c, from,
        cover_replay(c->cables, cover_origin(c->cables), cables, cover_origin(cables), leg->cable));
    leg->from = leg->to = cover_origin(&c->paths);
    for (int32_t i = 0; i < taut.count && leg->to.node != NONE; i++) {
        leg->to = cover_move(&c->paths, leg->to, taut.items[i]);
    }
    return own;
}

/* Returns false if time ran out. */
static bool move_leg(planner *p, driven_leg *leg, double preferred) {
    scope *scratch = scope_open(p->scope);
    driven_leg lifted = *leg;
    planner *own = p->zones ? among_zones(scratch, p, &lifted) : p;
    if (lifted.to.node == NONE) {
        scope_close(scratch);
        return true;
    }
    band b = band_open(scratch, own, &lifted);
    int32_t taut_count = b.points.count;
    bool in_time = push_band(&b, &lifted, preferred);
    if (b.points.count > taut_count) {
        point_list path = band_path(scratch, &b);
        straighten_path(scratch, planner_solid_mesh(p), &path, p->space->radius, preferred);
        fillet_path(scratch, planner_solid_mesh(p), &path, p->space->radius, preferred);
        adopt(p, leg, path);
    }
    scope_close(scratch);
    return in_time;
}

double keep_clearance(planner *p, driven_leg *legs, int32_t count) {
    if (p->request.preferred_clearance <= p->request.robot_radius) {
        return 0;
    }
    double preferred = p->request.preferred_clearance * p->map->frame.scale, added = 0;
    preferred = lesser(greater(preferred, LEAST_CLEARANCE), MOST_CLEARANCE);
    for (driven_leg *leg = legs; leg < legs + count; leg++) {
        added -= polyline_length(leg->path.items, leg->path.count);
        bool in_time = leg->is_given || move_leg(p, leg, preferred);
        added += polyline_length(leg->path.items, leg->path.count);
        if (!in_time) {
            report_warn(p, "clearance_incomplete",
                        "Time ran out, so from leg %d on the path keeps only "
                        "robot_radius from obstacles. Raise time_limit_ms.",
                        (int)(leg - legs));
            break;
        }
    }
    return added;
}
