#include "plan/state/trapped.h"

#include "plan/gcp/config_cache.h"
#include "plan/report/report.h"
#include "plan/state/points/anchor.h"
#include "plan/state/points/snap.h"

bool trap_bars(planner *p, const tether_point *positions, int32_t count) {
    if (!p->is_trapped || p->free_home.triangle == NONE) {
        return false;
    }
    planner *unwound = report_open(planner_fork(p, scope_open(p->scope)));
    anchor_open_cover(unwound, p->free_home);
    bool reaches = true;
    for (int32_t i = 0; i < count && reaches; i++) {
        snapped_point found = snap_robot(unwound, positions[i], "/goal");
        reaches = found.problem == TETHER_REASON_NONE &&
                  shortest_config(unwound, found.robot)->states[0].cable <= p->limit;
    }
    scope_close(unwound->scope);
    return reaches;
}

void trap_refuse(planner *p, const char *pointer, const char *what) {
    const narrow_gap *gap = &p->report->gap;
    tether_point at = frame_to_world(&p->map->frame, gap->at);
    double width = planner_to_world(p, gap->width > 0 ? gap->width : gap->narrowest);
    p->report->result.gap_width = width;
    report_refuse(
        p, gap->at, TETHER_CABLE_TRAPPED, pointer,
        "To get to %s, the robot would have to follow the cable through the gap at [%.10g, "
        "%.10g], which is %.4g wide. Clear the gap, or free the cable by hand.",
        what, at.x, at.y, width);
}
