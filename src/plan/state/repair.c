/* A line is read as it was given, and again without its noise. Where the two differ the second is
 * likelier. So is one that keeps out of a gap which the robot cannot have driven through. */
#include "plan/state/repair.h"

#include "geometry/locate.h"
#include "plan/state/anchor.h"
#include "plan/state/bends.h"
#include "plan/state/disc_state.h"
#include "plan/state/fit.h"
#include "plan/state/jitter.h"
#include "plan/state/loops.h"
#include "plan/state/reading.h"
#include "plan/state/realign.h"
#include "plan/state/snap.h"
#include "plan/state/strays.h"

#include <string.h>

/* A line of fewer points is a sketch of the way, and its loops are meant. */
enum { LEAST_RECORDED = 16 };

typedef struct laying {
    planner *planner;
    const char *pose_pointer, *pointer;
    bool is_first;
    tether_line tether;
    int32_t added;   /* a point's index in `line` less that in the request */
    point_span line; /* that `likeliest` follows, from the anchor */
    reading_options options;
    reading likeliest;
} laying;

/* `choice` finishes a sentence about the line. */
static void warn_of_doubt(const laying *l, vec at, const char *choice) {
    planner *p = l->planner;
    tether_point position = frame_to_world(&p->map->frame, at);
    planner_warn_at(p, "ambiguous_tether", position,
                    scope_format(p->scope,
                                 "%s could lie in two ways at [%.10g, %.10g]. It %s. Check the "
                                 "cable there.",
                                 l->pointer + 1, position.x, position.y, choice));
}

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

static double distance_to_anchor(const planner *p, tether_point given) {
    vec at = frame_project(&p->map->frame, given);
    return lesser(vec_distance(at, vec_of(p->anchor.at)),
                  vec_distance(at, frame_project(&p->map->frame, p->request.anchor)));
}

/* A trail may begin at home, where the robot did. Obstacles that came since have only moved home
 * further out, so any point as near to the anchor will do. Returns whether it begins so. */
static bool begins_at_home(laying *l) {
    planner *p = l->planner;
    /* Without a home, take one in the corner of a room. */
    double to_home = p->trap.home.triangle == NONE ? M_SQRT2 * p->space->thickness
                                                   : point_distance(p->anchor.at, p->trap.home.at);
    double gap = distance_to_anchor(p, l->tether.points[0]), most = to_home + p->snap + GRAZE;
    vec first = vec_of(frame_to_lattice(&p->map->frame, l->tether.points[0]));
    if (!(gap <= most) && l->tether.count >= LEAST_RECORDED &&
        distance_to_anchor(p, l->tether.points[1]) <=
            most + distance_to_anchor(p, l->tether.points[2]) / 2 &&
        gap > 2 * distance_to_anchor(p, l->tether.points[2])) {
        warn_of_doubt(l, first, "begins far off the rest, and that position was left out");
        l->tether = (tether_line){l->tether.points + 1, l->tether.count - 1};
        l->added--;
        return true;
    }
    if (!(gap <= most)) {
        planner_note_refusal(p, first);
        scope_fail(p->scope, TETHER_INVALID_TETHER, l->pointer,
                   "%s begins %.6g away from the anchor. List it from the anchor to the robot.",
                   l->pointer + 1, planner_to_world(p, gap));
    }
    planner_use_snap(p, gap - to_home);
    return to_home > 0 && gap > lesser(to_home / 2, p->snap + GRAZE);
}

static point_span line_from_anchor(laying *l) {
    planner *p = l->planner;
    int32_t added = begins_at_home(l) || l->tether.count == 1;
    int32_t count = added + (int32_t)l->tether.count;
    point *points = NEW(p->scope, point, count);
    for (int32_t i = added; i < count; i++) {
        points[i] = frame_to_lattice(&p->map->frame, l->tether.points[i - added]);
    }
    points[0] = p->anchor.at;
    l->added += added;
    return (point_span){points, count};
}

/* The robot is where it last said, unless that is a jump to where it cannot be. */
static void judge_last_position(laying *l) {
    planner *p = l->planner;
    point last = l->line.points[l->line.count - 1];
    if (!ends_in_jump(p, l->line)) {
        return;
    }
    const mesh *m = p->space->mesh;
    bool fits =
        mesh_locate(m, last, NONE).triangle != NONE ||
        nearest_fit(p, m, last, (place){last, NONE}, p->snap + GRAZE, NONE).triangle != NONE;
    warn_of_doubt(l, vec_of(last),
                  fits ? "ends far off the rest, and the robot was taken to be there"
                       : "ends far off the rest, where the robot cannot be, and that position was "
                         "left out");
    l->tether.count -= !fits;
    l->line.count -= !fits;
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
    double moved = realign_taut_run(p, points, l->line.count, nearest->deviation);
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
    doubt lap = l->line.count >= LEAST_RECORDED ? erase_drift_loops(p, &points) : (doubt){0};
    point_span line = {points.items, points.count};
    if (line.count == l->line.count || line.count < 2) {
        return lap;
    }
    reading given = l->likeliest;
    reading clean =
        given.cable.node == NONE ? read_from_any_side(l, line) : read_line(p, line, l->options);
    if (clean.cable.node == NONE) {
        if (given.cable.node == NONE) { /* what stopped the given line may be only noise */
            l->likeliest.stuck_at = clean.stuck_at;
            l->likeliest.stuck_before =
                nearest_point(l->line, given.stuck_before, line.points[clean.stuck_before]);
        }
        return lap;
    }
    doubt between = given.cable.node == NONE ? (doubt){true, given.stuck_at}
                                             : obstacle_between(p, given.cable, clean.cable);
    if (between.is_open) {
        warn_of_doubt(l, between.at,
                      "has positions that look like noise, and was taken to lie without them");
    } else {
        clean.deviation = given.deviation;
        clean.worst_at = given.worst_at;
    }
    l->line = line;
    l->likeliest = clean;
    return lap;
}

static _Noreturn void refuse(const laying *l) {
    planner *p = l->planner;
    snap_standing(p, l->options.robot, l->pose_pointer);
    tether_point at = frame_to_world(&p->map->frame, l->likeliest.stuck_at);
    planner_note_refusal(p, l->likeliest.stuck_at);
    scope_fail(
        p->scope, TETHER_INVALID_TETHER, l->pointer,
        "%s runs into an obstacle at [%.10g, %.10g], on its way to its point %d, and no free "
        "line follows it within a snap of %.6g. Add points that lead it around.",
        l->pointer + 1, at.x, at.y, l->likeliest.stuck_before - l->added, p->request.snap);
}

static bool has_point(const bend_list *line, point at) {
    bool found = false;
    for (int32_t i = 0; i < line->count && !found; i++) {
        found = point_equal(line->items[i].at, at);
    }
    return found;
}

/* A given bend shows which side of its obstacle the cable is on. Whether the other cable has
 * slipped off one. */
static bool slips_off_bend(const laying *l, lift other) {
    planner *p = l->planner;
    const cover *cables = p->configs.cables;
    if (cover_distance(cables, other) >= cover_distance(cables, l->likeliest.cable)) {
        return false;
    }
    bend_list *bends = &p->configs.line;
    cover_taut_line(p->scope, cables, l->likeliest.cable, bends);
    bend_list kept = {0};
    cover_taut_line(p->scope, cables, other, &kept);
    bool slips = false;
    for (int32_t i = 1; i < bends->count - 1 && !slips; i++) {
        point at = bends->items[i].at;
        bool is_lost = !has_point(&kept, at);
        for (int32_t k = 1; is_lost && k < l->line.count - 1 && !slips; k++) {
            planner_check_time(p);
            slips = point_distance(l->line.points[k], at) <= GRAZE;
        }
    }
    return slips;
}

/* A cable through a gap that the robot does not fit has either been shut in, or is on the wrong
 * side of something small, such as a stray hit of a scan. The smaller error is the likelier: the
 * move to the other side, or the width that the gap lacks. Returns the state, if there is one. */
static lift lead_out_of_gap(laying *l) {
    planner *p = l->planner;
    narrow_gap gap, next_gap = {0};
    lift state = state_of_cable(p, l->likeliest.cable, l->likeliest.robot, false, &gap);
    reading_options options = l->options;
    options.avoided_width = 2 * p->space->radius;
    if (state.node != NONE || gap.width >= options.avoided_width) {
        return state;
    }
    reading wide = read_line(p, l->line, options);
    if (wide.cable.node == NONE || wide.cable.node == l->likeliest.cable.node ||
        slips_off_bend(l, wide.cable)) {
        return state;
    }
    lift freed = state_of_cable(p, wide.cable, wide.robot, false, &next_gap);
    if (freed.node == NONE && next_gap.cable > gap.cable - p->space->thickness) {
        return state;
    }
    if (wide.deviation > greater(options.avoided_width - gap.width, l->likeliest.deviation)) {
        warn_of_doubt(l, gap.at,
                      "was left in a gap that the robot does not fit, but may pass beside it");
        return state;
    }
    warn_of_doubt(
        l, gap.at,
        "runs through a gap that the robot does not fit, and was taken to pass beside it");
    planner_use_snap(p, wide.deviation);
    l->likeliest.cable = wide.cable;
    l->likeliest.robot = wide.robot;
    l->likeliest.rival = (doubt){0};
    return freed;
}

static void report_repair(const laying *l) {
    planner *p = l->planner;
    const reading *r = &l->likeliest;
    planner_use_snap(p, r->deviation);
    if (r->deviation > GRAZE) {
        tether_point at = frame_to_world(&p->map->frame, r->worst_at);
        planner_warn(p, "snapped",
                     scope_format(p->scope,
                                  "%s entered obstacles, and was moved by up to %.6g to a free "
                                  "line. It was deepest near [%.10g, %.10g].",
                                  l->pointer + 1, planner_to_world(p, r->deviation), at.x, at.y));
    }
    if (r->rival.is_open) {
        warn_of_doubt(l, r->rival.at,
                      "enters an obstacle whose sides are about as near, and took the nearer");
    }
    snap_report(p, l->pose_pointer, l->options.robot, p->space->mesh, r->robot);
}

laid_cable lay_tether(planner *p, tether_line tether, const char *pointer, bool is_first) {
    laying l = {p, pointer, scope_format(p->scope, "%s/tether", pointer), is_first,
                .tether = tether};
    if (is_first) {
        keep_moved_anchor(p, frame_to_lattice(&p->map->frame, tether.points[0]));
    }
    l.line = line_from_anchor(&l);
    judge_last_position(&l);
    l.options = (reading_options){l.tether.points[l.tether.count - 1], p->snap + GRAZE, 0};
    l.likeliest = read_from_any_side(&l, l.line);
    doubt lap = read_without_noise(&l);
    if (l.likeliest.cable.node == NONE) {
        refuse(&l);
    }
    if (lap.is_open) {
        warn_of_doubt(&l, lap.at, "has a loop small enough to be noise, which was taken as driven");
    }
    if (l.likeliest.deviation > GRAZE) {
        put_back_on_corners(&l);
    }
    lift state = config_cover_is_disc(&p->configs) ? lead_out_of_gap(&l) : l.likeliest.cable;
    report_repair(&l);
    return (laid_cable){l.likeliest.cable, l.likeliest.robot, state};
}
