#include "plan/drive/spokes.h"

#include "base/table.h"
#include "plan/core/rules.h"
#include "plan/drive/room.h"
#include "plan/drive/tuning.h"

/* Nearer than this, a segment touches the wall, and rounding decides the direction between them. */
#define TOUCHING 1e-3
/* Rounding moves a point by at most 0.71. So a step this long leaves a segment on the side meant,
 * and a cable this much under the limit is under it at rounded points between two tips too. */
enum { CLEAR_OF_ROUNDING = 2 };
/* A tip that was let go may be needed again. A limit on that rules out cycles. */
enum { USES_OF_A_TIP = 3 };

typedef struct spoke {
    vec foot, direction; /* from the wall */
    double crossing;     /* how far out the band is */
} spoke;

typedef struct stop {
    vec at;
    double clearance;
} stop;

typedef struct pusher {
    band *band;
    config_cover *configs;
    const mesh *walls;
    double preferred, cable_limit;
    stop stops[2];
    table uses;

    /* The segment in hand. */
    band_point ends[2];
    vec origin, heading;
    double length;
} pusher;

static vec spoke_point(const spoke *s, double distance) {
    return vec_step(s->foot, s->direction, distance);
}

/* The length t at which the tip is as clear as a stop allows: t = base + STOP_SLOPE * |tip - stop|.
 * What the band goes out of its way to the stop counts as distance, so one behind a wall is far. */
static double length_near_stop(const spoke *s, const stop *near, double along_band) {
    const double slope = STOP_SLOPE, rest = 1 - slope * slope;
    double detour = along_band - vec_distance(spoke_point(s, s->crossing), near->at);
    double base = near->clearance + slope * greater(detour, 0);
    vec to_stop = vec_minus(near->at, s->foot);
    double ahead = vec_dot(to_stop, s->direction) - base, aside = vec_cross(to_stop, s->direction);
    return base + slope * (sqrt(ahead * ahead + rest * aside * aside) - slope * ahead) / rest;
}

static double least_useful_length(const spoke *s) {
    return greater(s->crossing * SPOKE_EXCESS, s->crossing + 2 * CLEAR_OF_ROUNDING);
}

static double spoke_length(const pusher *p, const spoke *s, double along) {
    double from_start = p->ends[0].distance + along;
    double length = lesser(p->preferred * SPOKE_EXCESS,
                           lesser(length_near_stop(s, &p->stops[0], from_start),
                                  length_near_stop(s, &p->stops[1], p->band->length - from_start)));
    double least = least_useful_length(s), radius = p->configs->space->radius;
    if (length <= least) {
        return length;
    }
    /* In a gap that the robot only just fits, the play is half of what there is. */
    double room =
        medial_distance(p->walls, s->foot, s->direction,
                        lesser(least / SHARE_OF_ROOM, 2 * least - radius), length / SHARE_OF_ROOM);
    return lesser(length, greater(SHARE_OF_ROOM * room, (room + radius) / 2));
}

/* The state just beside the band on a spoke. A corner may hide it from one end of the segment. */
static lift state_beside(const pusher *p, const spoke *s) {
    point beside = point_nearest(spoke_point(s, s->crossing + CLEAR_OF_ROUNDING));
    int nearer = point_distance(p->ends[1].lift.at, beside) < p->length / 2;
    lift state = cover_move(&p->configs->paths, p->ends[nearer].lift, beside);
    return state.node != NONE ? state
                              : cover_move(&p->configs->paths, p->ends[!nearer].lift, beside);
}

static bool cable_reaches(const pusher *p, lift state) {
    config_cover *c = p->configs;
    const planner *rules = p->band->planner;
    if (planner_limits_wrap(rules) &&
        !wrapping_is_within(config_wrapping(c, state, 0), rules->wrap_on_legs)) {
        return false;
    }
    /* The cable could lie along the path from the root, which is quicker to measure. */
    return c->root_length + cover_distance(&c->paths, state) <= p->cable_limit ||
           config_paid_out(c, state) <= p->cable_limit;
}

static lift state_on_spoke(const pusher *p, const spoke *s, lift beside, double length) {
    lift state = cover_move(&p->configs->paths, beside, point_nearest(spoke_point(s, length)));
    return state.node != NONE && cable_reaches(p, state) ? state : (lift){state.at, NONE};
}

/* The cable is convex along a spoke, so what it reaches of one is an interval. */
static lift furthest_tip(const pusher *p, const spoke *s, lift beside, double length) {
    lift tip = state_on_spoke(p, s, beside, length);
    double reached = least_useful_length(s);
    if (tip.node != NONE || state_on_spoke(p, s, beside, reached).node == NONE) {
        return tip;
    }
    for (int i = 0; i < SPOKE_BISECTIONS; i++) {
        double middle = (reached + length) / 2;
        lift state = state_on_spoke(p, s, beside, middle);
        if (state.node == NONE) {
            length = middle;
        } else {
            reached = middle;
            tip = state;
        }
    }
    return tip;
}

static bool may_use(pusher *p, lift tip) {
    uint64_t key = scramble(point_key(tip.at) + scramble((uint64_t)tip.node)) | 1;
    int32_t earlier = 0;
    table_get_index(&p->uses, key, &earlier);
    table_put_index(p->band->scope, &p->uses, key, earlier + 1);
    return earlier + 1 < USES_OF_A_TIP;
}

static bool push_along(pusher *p, const spoke *s, double along) {
    double length = spoke_length(p, s, along);
    if (length <= least_useful_length(s)) {
        return false;
    }
    lift beside = state_beside(p, s);
    lift tip = beside.node == NONE ? beside : furthest_tip(p, s, beside, length);
    if (tip.node == NONE) {
        return false;
    }
    int turn = sign_of(orient(p->ends[0].lift.at, tip.at, p->ends[1].lift.at));
    if (turn == 0 || !may_use(p, tip)) {
        return false;
    }
    band_add(p->band, tip, turn);
    return true;
}

static bool is_held_at(const band_point *end, vec at) {
    return !end->is_corner && vec_distance(vec_of(end->lift.at), at) < 1;
}

static bool push_at(pusher *p, approach near, double along) {
    if (is_held_at(&p->ends[0], near.on_segment) || is_held_at(&p->ends[1], near.on_segment)) {
        return false;
    }
    if (near.distance > TOUCHING) {
        spoke s = {near.on_wall, vec_heading(near.on_wall, near.on_segment), near.distance};
        return fabs(vec_dot(s.direction, p->heading)) < STEEP_ENOUGH && push_along(p, &s, along);
    }
    vec left = vec_left(p->heading);
    return push_along(p, &(spoke){near.on_wall, left, 0}, along) ||
           push_along(p, &(spoke){near.on_wall, {-left.x, -left.y}, 0}, along);
}

/* Tries the point of a part of the segment that is nearest to a wall, and then the rest. */
static bool push_within(pusher *p, double from, double to) {
    if (from >= to) {
        return false;
    }
    approach near = closest_approach(p->walls, vec_step(p->origin, p->heading, from),
                                     vec_step(p->origin, p->heading, to), p->preferred);
    if (near.distance >= p->preferred) {
        return false;
    }
    double along = vec_dot(vec_minus(near.on_segment, p->origin), p->heading);
    double step = greater(LOOK_STEP * near.distance, p->length / LOOKS_PER_SEGMENT);
    return push_at(p, near, along) || push_within(p, from, along - step) ||
           push_within(p, along + step, to);
}

static bool push_segment(pusher *p) {
    const band_point *points = p->band->points.items;
    p->ends[0] = points[p->band->cursor];
    p->ends[1] = points[p->ends[0].next];
    p->origin = vec_of(p->ends[0].lift.at);
    p->heading = vec_heading(p->origin, vec_of(p->ends[1].lift.at));
    p->length = point_distance(p->ends[0].lift.at, p->ends[1].lift.at);
    return push_within(p, 0, p->length);
}

static stop stop_at(const pusher *p, lift state) {
    return (stop){vec_of(state.at), clearance_at(p->walls, state.at, p->preferred * SPOKE_EXCESS)};
}

bool push_band(band *b, const driven_leg *leg, double preferred) {
    pusher p = {.band = b,
                .configs = &b->planner->configs,
                .walls = planner_solid_mesh(b->planner),
                .preferred = preferred,
                .cable_limit = b->planner->limit - CLEAR_OF_ROUNDING};
    p.stops[0] = stop_at(&p, leg->from);
    p.stops[1] = stop_at(&p, leg->to);
    while (push_segment(&p) || band_advance(b)) {
        if (budget_tick(&b->planner->budget)) {
            return false;
        }
    }
    return true;
}
