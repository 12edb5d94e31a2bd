#include "plan/state/anchor.h"

#include "geometry/locate.h"
#include "plan/state/disc_state.h"
#include "plan/state/fit.h"
#include "plan/state/snap.h"

#include <string.h>

static place find_home(planner *p) {
    const mesh *m = p->space->mesh;
    place home = p->space->radius > 0 ? mesh_locate(m, p->anchor.at, NONE) : p->anchor;
    if (home.triangle != NONE) {
        return home;
    }
    double reach = lesser(p->limit, 4.0 * LATTICE_LIMIT);
    home = nearest_fit(p, m, p->anchor.at, p->anchor, reach, NONE);
    reach = lesser(reach, point_distance(p->anchor.at, home.at) + p->snap);
    return home.triangle == NONE ? home : avoid_pocket(p, m, p->anchor.at, p->anchor, home, reach);
}

/* A home that is no further from the anchor than a grown wall has no obstacle to hide a nearer one.
 */
void anchor_open_cover(planner *p, place home) {
    config_cover *r = &p->configs;
    p->home = home;
    config_cover_open(r, p->scope, p->space, p->map->mesh, p->anchor, home);
    if (r->root_length > p->space->thickness + ROUNDING &&
        least_cable_near_home(p) < r->root_length - 2 * ROUNDING) {
        config_cover_loosen(r);
    }
}

static void settle(planner *p, place anchor) {
    p->anchor = anchor;
    snap_report(p, "/anchor", p->request.anchor, p->map->mesh, anchor);
    p->trap.home = find_home(p);
    anchor_open_cover(p, p->trap.home);
}

void anchor_place(planner *p) {
    place anchor = snap_to_map(p, p->request.anchor, NONE);
    point wanted = frame_to_lattice(&p->map->frame, p->request.anchor);
    if (anchor.triangle == NONE) {
        planner_note_refusal(p, vec_of(wanted));
        scope_fail(p->scope, TETHER_ANCHOR_BLOCKED, "/anchor", "The anchor %s.",
                   describe_problem(map_why_solid(p->map, wanted)));
    }
    if (!point_equal(wanted, anchor.at)) {
        anchor = avoid_pocket(p, p->map->mesh, wanted, (place){wanted, NONE}, anchor,
                              snap_reach(p, p->request.anchor));
    }
    settle(p, anchor);
}

static bool is_about_a_point(tether_warning warning) {
    return strcmp(warning.code, "snapped") == 0 || strcmp(warning.code, "ambiguous_point") == 0;
}

void anchor_move(planner *p, place anchor) {
    while (p->warnings.count > 0 && is_about_a_point(LAST(p->warnings))) {
        p->warnings.count--;
    }
    settle(p, anchor);
}

void anchor_require_home(planner *p) {
    if (p->home.triangle == NONE) {
        planner_note_refusal(p, vec_of(p->anchor.at));
        scope_fail(p->scope, TETHER_ANCHOR_BLOCKED, "/anchor",
                   "The robot fits nowhere in sight of the anchor and within tether_length of it. "
                   "Move the anchor, lower robot_radius or lengthen the cable.");
    }
}
