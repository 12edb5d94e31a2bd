#include "plan/state/trail/lead_out_of_gap.h"

#include "plan/core/time_limit.h"
#include "plan/report/report.h"
#include "plan/state/disc/wind_in.h"
#include "plan/state/points/snap.h"

static bool has_point(const bend_list *line, point at) {
    bool found = false;
    for (int32_t i = 0; i < line->count && !found; i++) {
        found = point_equal(line->items[i].at, at);
    }
    return found;
}

/* A given bend shows which side of its obstacle the cable is on. Whether the other cable has
 * slipped off one. */
static bool slips_off_bend(planner *p, point_span line, lift cable, lift other) {
    const cover *cables = p->configs.cables;
    if (cover_distance(cables, other) >= cover_distance(cables, cable)) {
        return false;
    }
    bend_list *bends = &p->configs.line;
    cover_taut_line(p->scope, cables, cable, bends);
    bend_list kept = {0};
    cover_taut_line(p->scope, cables, other, &kept);
    bool slips = false;
    for (int32_t i = 1; i < bends->count - 1 && !slips; i++) {
        point at = bends->items[i].at;
        bool is_lost = !has_point(&kept, at);
        for (int32_t k = 1; is_lost && k < line.count - 1 && !slips; k++) {
            planner_check_time(p);
            slips = point_distance(line.points[k], at) <= GRAZE;
        }
    }
    return slips;
}

lift lead_out_of_gap(planner *p, const given_line *given, point_span line, reading *r) {
    narrow_gap gap, next_gap = {0};
    lift state = state_of_cable(p, r->cable, r->robot, false, &gap);
    reading_options options = {given->robot, snap_distance(p) + GRAZE, 2 * p->space->radius};
    if (state.node != NONE || gap.width >= options.avoided_width) {
        return state;
    }
    reading wide = read_line(p, line, options);
    if (wide.cable.node == NONE || wide.cable.node == r->cable.node ||
        slips_off_bend(p, line, r->cable, wide.cable)) {
        return state;
    }
    lift freed = state_of_cable(p, wide.cable, wide.robot, false, &next_gap);
    if (freed.node == NONE && next_gap.cable > gap.cable - p->space->thickness) {
        return state;
    }
    if (wide.deviation > greater(options.avoided_width - gap.width, r->deviation)) {
        warn_of_doubt(p, given->pointer, gap.at,
                      "was left in a gap that the robot does not fit, but may pass beside it");
        return state;
    }
    warn_of_doubt(
        p, given->pointer, gap.at,
        "runs through a gap that the robot does not fit, and was taken to pass beside it");
    report_use_snap(p, wide.deviation);
    r->cable = wide.cable;
    r->robot = wide.robot;
    r->rival = (doubt){0};
    return freed;
}
