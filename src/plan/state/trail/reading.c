#include "plan/state/trail/reading.h"

#include "plan/core/time_limit.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/nearest_free_line.h"

typedef struct reader {
    free_line_search search;
    tether_point given_robot;
    place robot;
} reader;

static bool robot_fits_near(void *context, place end) {
    reader *r = context;
    r->robot = snap_cable_end(r->search.planner, r->given_robot, end);
    return r->robot.triangle != NONE;
}

static void reader_open(reader *r, planner *p, point_span line, reading_options options) {
    *r = (reader){
        {p, line, options.reach, robot_fits_near, r, .avoided_width = options.avoided_width},
        .given_robot = options.robot};
}

/* Walks while the line is free, and searches each stretch in which it is not. A free line may lead
 * through a gap that is to be avoided, so then all is searched. */
static reading follow(reader *r) {
    free_line_search *c = &r->search;
    planner *p = c->planner;
    cover *cables = p->configs.cables;
    lift at = cover_origin(cables);
    int32_t last = c->line.count - 1, settled = 0, stretch_begin = 0;
    int32_t *nodes = NEW(p->scope, int32_t, c->line.count); /* for points walked to */
    nodes[0] = at.node;
    for (int32_t i = 0; i < last && at.node != NONE; nodes[i] = at.node) {
        planner_check_time(p);
        at = cover_move(cables, at, c->line.points[i + 1]);
        if (c->avoided_width == 0 && at.node != NONE &&
            (i + 1 < last || robot_fits_near(r, cover_place(cables, at)))) {
            i++;
            continue;
        }
        int32_t blocked = i;
        while (i > settled && !free_line_is_clear(c, i)) {
            i--;
        }
        stretch_begin = i;
        at = free_line_follow(c, (lift){c->line.points[i], nodes[i]}, &i, blocked);
        settled = i;
    }
    scope_free(p->scope, nodes);
    return (reading){at.node == NONE ? at : cover_advance(cables, at, r->robot.at),
                     r->robot,
                     c->deviation,
                     c->worst_at,
                     c->rival,
                     c->stuck_at,
                     c->stuck_before,
                     stretch_begin == 0};
}

static point_list with_cuts(scope *s, free_line_search *c) {
    const point *points = c->line.points;
    point_list finer = {0};
    for (int32_t i = 0; i < c->line.count; i++) {
        PUSH(s, finer, points[i]);
        while (c->cuts.count > 0 && c->cuts.items[0].item <= i && i + 1 < c->line.count) {
            double share = heap_pop(&c->cuts).key - i;
            point cut = point_nearest(vec_between(vec_of(points[i]), vec_of(points[i + 1]), share));
            if (!point_equal(cut, LAST(finer))) {
                PUSH(s, finer, cut);
            }
        }
    }
    return finer;
}

/* Once more with the cuts that the first time found. They are rounded, which takes some reach. */
reading read_line(planner *p, point_span line, reading_options options) {
    reader r;
    reader_open(&r, p, line, options);
    reading coarse = follow(&r);
    if (coarse.cable.node == NONE || r.search.cuts.count == 0) {
        return coarse;
    }
    point_list points = with_cuts(p->scope, &r.search);
    options.reach += ROUNDING;
    reader_open(&r, p, (point_span){points.items, points.count}, options);
    r.search.is_cut = true;
    reading fine = follow(&r);
    scope_free(p->scope, points.items);
    fine.deviation = coarse.deviation;
    fine.worst_at = coarse.worst_at;
    return fine.cable.node == NONE ? coarse : fine;
}

place reading_find_anchor(planner *p, point_span line, reading_options options,
                          const reading *failed) {
    reader r;
    reader_open(&r, p, line, options);
    return free_line_find_start(&r.search, frame_to_lattice(&p->map->frame, p->request.anchor),
                                snap_reach(p, p->request.anchor), failed->stuck_before - 1);
}
