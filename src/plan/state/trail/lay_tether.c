#include "plan/state/trail/lay_tether.h"

#include "geometry/mesh/locate.h"
#include "plan/report/report.h"
#include "plan/state/points/anchor.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/drift_loops.h"
#include "plan/state/trail/jitter.h"
#include "plan/state/trail/lead_out_of_gap.h"
#include "plan/state/trail/match_corners.h"
#include "plan/state/trail/other_side.h"
#include "plan/state/trail/strays.h"

#include <string.h>

typedef struct laying {
    planner *planner;
    const char *pose_pointer;
    bool is_first;
    given_line given;
    reading_options options;
    point_span line; /* that `likeliest` follows */
    reading likeliest;
} laying;

/* A cable that begins on a wall, while the anchor is blocked or out of sight, is an answer for
 * which the anchor was moved there. It must read back as the same state. */
static void keep_moved_anchor(planner *p, point first) {
    place on_wall;
    point wanted = frame_to_lattice(&p->map->frame, p->request.anchor);
    if (point_distance(first, p->anchor.at) > GRAZE &&
        mesh_nearest_wall(p->map->mesh, first, GRAZE, &on_wall) &&
        point_distance(on_wall.at, wanted) <= snap_reach(p, p->request.anchor) &&
        (point_distance(wanted, p->anchor.at) > GRAZE ||
         !walk_to_point(&p->configs.cables->walker, p->anchor, on_wall.at))) {
        anchor_move(p, on_wall);
    }
}

/* An anchor in a wall, or just beyond it, may have been put on the wrong side. */
static reading read_from_any_side(const laying *l, point_span line) {
    planner *p = l->planner;
    reading found = read_line(p, line, l->options);
    if (found.cable.node != NONE || !l->is_first || !found.may_blame_anchor) {
        return found;
    }
    place anchor = reading_find_anchor(p, line, l->options, &found);
    if (anchor.triangle == NONE) {
        return found;
    }
    anchor_move(p, anchor);
    return read_line(p, line, l->options);
}

/* Takes the cable along the realigned line, if that is no less free. */
static void put_back_on_corners(laying *l) {
    planner *p = l->planner;
    reading *nearest = &l->likeliest;
    point *points = scope_copy(p->scope, l->line.points, (size_t)l->line.count, sizeof *points);
    double moved = match_corners(p, points, l->line.count, nearest->deviation);
    point_span line = {points, l->line.count};
    reading_options options = {l->options.robot, nearest->deviation + GRAZE, 0};
    reading held = moved > 0 ? read_line(p, line, options) : (reading){.cable.node = NONE};
    if (held.cable.node == NONE) {
        return;
    }
    if (held.cable.node != nearest->cable.node) {
        nearest->cable = held.cable;
        nearest->robot = held.robot;
        nearest->deviation = greater(nearest->deviation, moved);
    }
    nearest->rival = held.rival;
    l->line = line;
}

/* The way from one cable's end to the other's goes out to an obstacle that lies between the two,
 * and back. Returns whether there is one. */
static doubt obstacle_between(planner *p, lift a, lift b) {
    point_list way = {0};
    double length = funnel_shorten(&p->funnel, p->configs.cables, a, b, &way);
    doubt found = {length > point_distance(a.at, b.at) + ROUNDING, vec_of(a.at)};
    double along = 0, least = INFINITY;
    for (int32_t i = 0; i < way.count - 1; i++) {
        along += point_distance(i ? way.items[i - 1] : a.at, way.items[i]);
        found.at = fabs(along - length / 2) < least ? vec_of(way.items[i]) : found.at;
        least = lesser(least, fabs(along - length / 2));
    }
    scope_free(p->scope, way.items);
    return found;
}

static int32_t nearest_point(point_span line, int32_t first, point to) {
    int32_t nearest = first;
    for (int32_t i = first + 1; i < line.count; i++) {
        if (point_distance(line.points[i], to) < point_distance(line.points[nearest], to)) {
            nearest = i;
        }
    }
    return nearest;
}

/* Returns the doubt about a lap that was kept. */
static doubt read_without_noise(laying *l) {
    planner *p = l->planner;
    point_list points = without_strays(p, l->line);
    smooth_jitter(p, &points);
    doubt lap = is_recorded((size_t)l->line.count) ? erase_drift_loops(p, &points) : (doubt){0};
    point_span line = {points.items, points.count};
    if (line.count == l->line.count || line.count < 2) {
        return lap;
    }
    reading noisy = l->likeliest;
    reading clean =
        noisy.cable.node == NONE ? read_from_any_side(l, line) : read_line(p, line, l->options);
    if (clean.cable.node == NONE) {
        if (noisy.cable.node == NONE) { /* what stopped the given line may be only noise */
            l->likeliest.stuck_at = clean.stuck_at;
            l->likeliest.stuck_before =
                nearest_point(l->line, noisy.stuck_before, line.points[clean.stuck_before]);
        }
        return lap;
    }
    doubt between = noisy.cable.node == NONE ? (doubt){true, noisy.stuck_at}
                                             : obstacle_between(p, noisy.cable, clean.cable);
    if (between.is_open) {
        warn_of_doubt(p, l->given.pointer, between.at,
                      "has positions that look like noise, and was taken to lie without them");
    } else {
        clean.deviation = noisy.deviation;
        clean.worst_at = noisy.worst_at;
    }
    l->line = line;
    l->likeliest = clean;
    return lap;
}

static _Noreturn void refuse(const laying *l) {
    planner *p = l->planner;
    snap_standing(p, l->options.robot, l->pose_pointer);
    tether_point at = frame_to_world(&p->map->frame, l->likeliest.stuck_at);
    report_refuse(
        p, l->likeliest.stuck_at, TETHER_INVALID_TETHER, l->given.pointer,
        "%s runs into an obstacle at [%.10g, %.10g], on its way to its point %d, and no free "
        "line follows it within a snap of %.6g. Add points that lead it around.",
        l->given.pointer + 1, at.x, at.y, l->likeliest.stuck_before - l->given.added,
        p->request.snap);
}

static void report_repair(const laying *l) {
    planner *p = l->planner;
    const reading *r = &l->likeliest;
    report_use_snap(p, r->deviation);
    if (r->deviation > GRAZE) {
        tether_point at = frame_to_world(&p->map->frame, r->worst_at);
        report_warn(p, "snapped",
                    "%s entered obstacles, and was moved by up to %.6g to a free "
                    "line. It was deepest near [%.10g, %.10g].",
                    l->given.pointer + 1, planner_to_world(p, r->deviation), at.x, at.y);
    }
    doubt side = r->rival.is_open ? r->rival : other_side_of_positions(p, l->line);
    if (side.is_open) {
        warn_of_doubt(p, l->given.pointer, side.at,
                      "is about as near to either side of an obstacle, and took the nearer");
    }
    snap_report(p, l->pose_pointer, l->options.robot, p->space->mesh, r->robot);
}

laid_cable lay_tether(planner *p, tether_line tether, const char *pointer, bool is_first) {
    if (is_first) {
        keep_moved_anchor(p, frame_to_lattice(&p->map->frame, tether.points[0]));
    }
    given_line given = given_line_of(p, tether, scope_format(p->scope, "%s/tether", pointer));
    laying l = {p,
                pointer,
                is_first,
                given,
                {given.robot, snap_distance(p) + GRAZE, 0},
                .line = given.span};
    l.likeliest = read_from_any_side(&l, l.line);
    doubt lap = read_without_noise(&l);
    if (l.likeliest.cable.node == NONE) {
        refuse(&l);
    }
    if (lap.is_open) {
        warn_of_doubt(p, given.pointer, lap.at,
                      "has a loop small enough to be noise, which was taken as driven");
    }
    if (l.likeliest.deviation > GRAZE) {
        put_back_on_corners(&l);
    }
    lift state = config_cover_is_disc(&p->configs)
                     ? lead_out_of_gap(p, &given, l.line, &l.likeliest)
                     : l.likeliest.cable;
    report_repair(&l);
    return (laid_cable){l.likeliest.cable, l.likeliest.robot, state};
}
