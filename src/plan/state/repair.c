#include "plan/state/repair.h"

#include "geometry/locate.h"
#include "plan/state/anchor.h"
#include "plan/state/corridor.h"
#include "plan/state/realign.h"
#include "plan/state/snap.h"

typedef struct laying {
    planner *planner;
    tether_line tether;
    const char *pose_pointer, *pointer;
    corridor corridor;
    int32_t added;         /* points before the given ones: the anchor, or none */
    int32_t stretch_begin; /* of the last stretch that was searched */
    place robot;
} laying;

static bool robot_fits_near(void *context, place end) {
    laying *l = context;
    l->robot = snap_cable_end(l->planner, l->tether.points[l->tether.count - 1], end);
    return l->robot.triangle != NONE;
}

/* A trail may begin at home, where the robot did. Obstacles that came since have only moved home
 * further out, so any point as near to the anchor will do. Returns whether it begins so. */
static bool begins_at_home(const laying *l) {
    planner *p = l->planner;
    const frame *f = &p->map->frame;
    vec first = frame_project(f, l->tether.points[0]);
    double gap = lesser(vec_distance(first, vec_of(p->anchor.at)),
                        vec_distance(first, frame_project(f, p->request.anchor)));
    /* Without a home, take one in the corner of a room. */
    double to_home = p->trap.home.triangle == NONE ? M_SQRT2 * p->space->thickness
                                                   : point_distance(p->anchor.at, p->trap.home.at);
    if (!(gap - to_home <= p->snap + GRAZE)) {
        planner_note_refusal(p, vec_of(frame_to_lattice(f, l->tether.points[0])));
        scope_fail(p->scope, TETHER_INVALID_TETHER, l->pointer,
                   "%s begins %.6g away from the anchor. List it from the anchor to the robot.",
                   l->pointer + 1, planner_to_world(p, gap));
    }
    planner_use_snap(p, gap - to_home);
    return to_home > 0 && gap > lesser(to_home / 2, p->snap + GRAZE);
}

/* Walks while the line is free, and searches each stretch in which it is not. */
static lift follow_once(laying *l) {
    corridor *c = &l->corridor;
    cover *cables = l->planner->configs.cables;
    lift at = cover_origin(cables);
    int32_t last = c->count - 1, settled = 0;
    int32_t *nodes = NEW(l->planner->scope, int32_t, c->count); /* for points walked to */
    nodes[0] = at.node;
    for (int32_t i = 0; i < last && at.node != NONE; nodes[i] = at.node) {
        planner_check_time(l->planner);
        at = cover_move(cables, at, c->points[i + 1]);
        if (at.node != NONE && (i + 1 < last || robot_fits_near(l, cover_place(cables, at)))) {
            i++;
            continue;
        }
        int32_t blocked = i;
        while (i > settled && !corridor_is_clear(c, i)) {
            i--;
        }
        l->stretch_begin = i;
        at = corridor_follow(c, (lift){c->points[i], nodes[i]}, &i, blocked);
        settled = i;
    }
    scope_free(l->planner->scope, nodes);
    return at;
}

static point_list with_cuts(scope *s, corridor *c) {
    point_list finer = {0};
    for (int32_t i = 0; i < c->count; i++) {
        PUSH(s, finer, c->points[i]);
        while (c->cuts.count > 0 && c->cuts.items[0].item <= i && i + 1 < c->count) {
            double share = heap_pop(&c->cuts).key - i;
            point cut =
                point_nearest(vec_between(vec_of(c->points[i]), vec_of(c->points[i + 1]), share));
            if (!point_equal(cut, LAST(finer))) {
                PUSH(s, finer, cut);
            }
        }
    }
    return finer;
}

/* Once more with the cuts that the first time found. They are rounded, which takes some reach. */
static lift follow(laying *l) {
    l->corridor.cuts = (heap){0};
    lift cable = follow_once(l);
    if (cable.node == NONE || l->corridor.cuts.count == 0) {
        return cable;
    }
    point_list points = with_cuts(l->planner->scope, &l->corridor);
    laying finer = *l;
    finer.corridor.context = &finer;
    finer.corridor.points = points.items;
    finer.corridor.count = points.count;
    finer.corridor.reach += ROUNDING;
    lift closer = follow_once(&finer);
    l->robot = closer.node == NONE ? l->robot : finer.robot;
    scope_free(l->planner->scope, points.items);
    return closer.node == NONE ? cable : closer;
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

/* An anchor in a wall, or just beyond it, may have been put on the wrong side. */
static bool move_anchor(laying *l) {
    planner *p = l->planner;
    point wanted = frame_to_lattice(&p->map->frame, p->request.anchor);
    place found = corridor_find_start(&l->corridor, wanted, snap_reach(p, p->request.anchor),
                                      l->corridor.stuck_before - 1);
    if (found.triangle != NONE) {
        anchor_move(p, found);
    }
    return found.triangle != NONE;
}

static _Noreturn void refuse(const laying *l) {
    planner *p = l->planner;
    snap_standing(p, l->tether.points[l->tether.count - 1], l->pose_pointer);
    tether_point at = frame_to_world(&p->map->frame, l->corridor.stuck_at);
    planner_note_refusal(p, l->corridor.stuck_at);
    scope_fail(
        p->scope, TETHER_INVALID_TETHER, l->pointer,
        "%s runs into an obstacle at [%.10g, %.10g], on its way to its point %d, and no free "
        "line follows it within a snap of %.6g. Add points that lead it around.",
        l->pointer + 1, at.x, at.y, l->corridor.stuck_before - l->added, p->request.snap);
}

/* Returns the cable along the realigned line if that is no less free, and otherwise `nearest`. */
static lift realign(laying *l, point *points, lift nearest) {
    laying other = *l;
    double moved = realign_taut_run(l->planner, points, l->corridor.count, l->corridor.deviation);
    other.corridor.context = &other;
    other.corridor.reach = l->corridor.deviation + GRAZE;
    other.corridor.deviation = 0;
    lift cable = moved > 0 ? follow(&other) : nearest;
    if (cable.node == NONE || cable.node == nearest.node) {
        return nearest;
    }
    l->robot = other.robot;
    l->corridor.deviation = greater(l->corridor.deviation, moved);
    return cable;
}

static void report_repair(const laying *l) {
    planner *p = l->planner;
    planner_use_snap(p, l->corridor.deviation);
    if (l->corridor.deviation > GRAZE) {
        tether_point at = frame_to_world(&p->map->frame, l->corridor.worst_at);
        planner_warn(p, "snapped",
                     scope_format(p->scope,
                                  "%s entered obstacles, and was moved by up to %.6g to a free "
                                  "line. It was deepest near [%.10g, %.10g].",
                                  l->pointer + 1, planner_to_world(p, l->corridor.deviation), at.x,
                                  at.y));
    }
}

laid_cable lay_tether(planner *p, tether_line tether, const char *pointer, bool is_first) {
    const frame *f = &p->map->frame;
    laying l = {p, tether, pointer, .pointer = scope_format(p->scope, "%s/tether", pointer)};
    if (is_first) {
        keep_moved_anchor(p, frame_to_lattice(f, tether.points[0]));
    }
    l.added = begins_at_home(&l) || tether.count == 1;
    int32_t count = l.added + (int32_t)tether.count;
    point *points = NEW(p->scope, point, count);
    points[0] = p->anchor.at;
    for (int32_t i = l.added; i < count; i++) {
        points[i] = frame_to_lattice(f, tether.points[i - l.added]);
    }
    l.corridor = (corridor){p, points, count, p->snap + GRAZE, robot_fits_near, .context = &l};
    lift cable = follow(&l);
    if (cable.node == NONE && is_first && l.stretch_begin == 0 && move_anchor(&l)) {
        cable = follow(&l);
    }
    if (cable.node == NONE) {
        refuse(&l);
    }
    if (l.corridor.deviation > GRAZE) {
        cable = realign(&l, points, cable);
    }
    scope_free(p->scope, points);
    report_repair(&l);
    snap_report(p, pointer, tether.points[tether.count - 1], p->space->mesh, l.robot);
    return (laid_cable){cover_advance(p->configs.cables, cable, l.robot.at), l.robot};
}
