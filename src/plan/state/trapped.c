#include "plan/state/trapped.h"

#include "plan/gcp/config_cache.h"
#include "plan/state/points/anchor.h"
#include "plan/state/points/snap.h"

static planner *unwound(planner *p) {
    if (!p->trap.unwound) {
        p->trap.unwound = planner_fork(p, p->scope);
        anchor_open_cover(p->trap.unwound, p->trap.home);
    }
    return p->trap.unwound;
}

bool trap_bars(planner *p, tether_point position) {
    if (!p->trap.is_trapped || p->trap.home.triangle == NONE) {
        return false;
    }
    snapped_point found = snap_robot(unwound(p), position, "/goal");
    return found.problem == TETHER_REASON_NONE &&
           shortest_config(unwound(p), found.robot)->states[0].cable <= p->limit;
}

void trap_refuse(planner *p, const char *pointer, const char *what) {
    tether_point at = frame_to_world(&p->map->frame, p->trap.gap.at);
    planner_note_refusal(p, p->trap.gap.at);
    const narrow_gap *gap = &p->trap.gap;
    p->result->gap_width = planner_to_world(p, gap->width > 0 ? gap->width : gap->narrowest);
    scope_fail(p->scope, TETHER_CABLE_TRAPPED, pointer,
               "To get to %s, the robot would have to follow the cable through the gap at [%.10g, "
               "%.10g], which is %.4g wide. Clear the gap, or free the cable by hand.",
               what, at.x, at.y, p->result->gap_width);
}
