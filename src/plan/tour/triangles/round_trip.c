#include "plan/tour/triangles/round_trip.h"

#include "geometry/taut/funnel.h"
#include "plan/tour/triangles/triangle_dp.h"
#include "plan/tuning.h"

typedef struct refiner {
    scope *scope;
    round_trip_query query;
    funnel funnel;
    bool has_changed;
} refiner;

static double restore_leg(refiner *r, lift from, lift to) {
    cover *states = r->query.states;
    const mesh *m = r->query.outline->real;
    point_list path = {0};
    double length = funnel_shorten(&r->funnel, states, from, to, &path);
    for (int32_t i = 0; i < path.count && from.node != NONE; i++) {
        from = cover_move(states, from, path.items[i]);
        int32_t edge = from.node == NONE ? NONE : mesh_edge_leaving(m, cover_place(states, from));
        r->has_changed |=
            edge != NONE && outline_restore(r->query.outline, mesh_origin_corner(m, edge));
    }
    scope_free(r->scope, path.items);
    return length;
}

/* Puts back the corners that the trip touches, and returns its length. */
static double restore_trip(refiner *r, const trip *t) {
    lift at = r->query.start;
    double length = 0;
    for (int32_t i = 0; i <= t->count; i++) {
        lift next = i < t->count ? t->stops[i].state : r->query.start;
        length += restore_leg(r, at, next);
        at = next;
    }
    return length;
}

/* Follows a coarse walk on the real map. Goals are missing from the trip if that fails. */
static trip follow(refiner *r, const point_list *walk, index_list *met) {
    const round_trip_query *q = &r->query;
    trip found = {0};
    uint32_t visited = 0;
    lift at = q->start;
    for (int32_t i = 0; i < walk->count && at.node != NONE; i++) {
        at = outline_move(r->scope, r->query.outline, q->states, at, walk->items[i], met);
        for (int32_t goal = 0; goal < q->goal_count && at.node != NONE; goal++) {
            if (!(visited >> goal & 1) && point_equal(at.at, q->goals[goal].at)) {
                lift state = cover_move_to_place(q->states, at, q->goals[goal]);
                found.stops[found.count] = (trip_stop){goal, state};
                found.count += state.node != NONE;
                visited |= (uint32_t)(state.node != NONE) << goal;
            }
        }
    }
    return found;
}

static closed_walk solve_coarsely(scope *s, budget *b, refiner *r, double ceiling) {
    const round_trip_query *q = &r->query;
    place stops[MAX_STOPS];
    for (int32_t i = 0; i <= q->goal_count; i++) {
        stops[i] = i < q->goal_count ? q->goals[i] : cover_place(q->states, q->start);
    }
    const mesh *coarse = outline_mesh(s, r->query.outline, stops, q->goal_count + 1);
    return shortest_closed_walk(s, b, coarse, stops, q->goal_count + 1, ceiling);
}

/* Returns the length of the trip that the walk stands for, or INFINITY. */
static double refine(refiner *r, const point_list *walk) {
    index_list met = {0};
    trip found = follow(r, walk, &met);
    double length = restore_trip(r, &found);
    /* The taut trip may miss the corners that were cut, but each round must put one back. */
    for (int32_t i = 0; i < met.count; i++) {
        const corner *c = &r->query.outline->real->corners[met.items[i]];
        r->has_changed |= outline_restore(r->query.outline, c->previous);
        r->has_changed |= outline_restore(r->query.outline, met.items[i]);
        r->has_changed |= outline_restore(r->query.outline, c->next);
    }
    if (found.count < r->query.goal_count) {
        return INFINITY;
    }
    r->query.ceiling = r->query.take(r->query.context, &found);
    return length;
}

double bound_round_trip(scope *s, budget *b, round_trip_query q) {
    refiner r = {.scope = scope_open(s), .query = q};
    r.funnel.scope = r.scope;
    double bound = 0, shortest = q.known.count > 0 ? restore_trip(&r, &q.known) : INFINITY;
    for (r.has_changed = true; r.has_changed && !budget_expired(b);) {
        scope *round = scope_open(r.scope);
        closed_walk walk = solve_coarsely(round, b, &r, lesser(r.query.ceiling, shortest));
        bound = greater(bound, walk.bound);
        r.has_changed = false;
        if (walk.points.count > 0) {
            shortest = lesser(shortest, refine(&r, &walk.points));
        }
        scope_close(round);
        /* No bound from here can exceed the shortest trip. */
        if (bound >= r.query.ceiling ||
            shortest - bound < WORTH_REFINING * (r.query.ceiling - bound)) {
            break;
        }
    }
    scope_close(r.scope);
    return bound;
}
