#include "plan/refill.h"

enum { FIELD_BYTES = 160 << 20, LEG_STEPS = 20000 };
/* More states give the dynamic programme more to combine, but slow a search over many goals. */
enum { FEW_GOALS = 16 };

refiller *refiller_open(stops *s) {
    planner *p = s->planner;
    refiller *r = NEW_ZEROED(p->scope, refiller, 1);
    r->stops = s;
    r->beacons = NEW_ZEROED(p->scope, beacon, s->clusters.count);
    double field_bytes = 3.0 * p->space->mesh->convex_count * sizeof(field_cell) + 4096;
    r->max_lit =
        (int32_t)greater(lesser(FIELD_BYTES, (double)scope_room(p->scope) / 4) / field_bytes, 1);
    return r;
}

beacon *refiller_beacon(refiller *r, int32_t set) {
    scope *s = r->stops->planner->scope;
    beacon *b = &r->beacons[set];
    if (!b->scope) {
        if (r->lit.count - r->first_lit == r->max_lit) {
            beacon *oldest = &r->beacons[r->lit.items[r->first_lit++]];
            scope_close(oldest->scope);
            oldest->scope = NULL;
        }
        *b = (beacon){.scope = scope_open(s), .place = r->stops->goals[set - 1].place};
        PUSH(s, r->lit, set);
    }
    return b;
}

/* A set has 16 bits and a stop 24; the memory limit keeps stops fewer than that. */
static uint64_t search_key(int32_t set, int32_t a, int32_t b) {
    return (uint64_t)set << 48 | (uint64_t)(a < b ? a : b) << 24 | (uint64_t)(a < b ? b : a);
}

/* The best leg from the start or the end also bounds every tour's leg from there. */
int32_t refiller_nearest(refiller *r, int32_t set, int32_t from) {
    stops *s = r->stops;
    uint64_t key = search_key(set, from, from);
    const double *known = table_get(&r->found, key);
    if (known) {
        return (int32_t)*known;
    }
    found_leg leg =
        shortest_leg(s->planner, s->all.items[from].state, refiller_beacon(r, set), LEG_STEPS);
    if ((from == START_STOP || from == END_STOP) && leg.bound < INFINITY) {
        stops_raise_bound(s, s->all.items[from].set, set, leg.bound);
    }
    int32_t id = leg.end.node == NONE ? s->pools[set].items[0] : stops_add(s, set, leg.end);
    table_put(s->planner->scope, &r->found, key, id);
    return id;
}

static int32_t cheaper_between(stops *s, int32_t a, int32_t b, int32_t before, int32_t after) {
    return stops_cost(s, before, b) + stops_cost(s, b, after) <
                   stops_cost(s, before, a) + stops_cost(s, a, after)
               ? b
               : a;
}

int32_t refiller_between(refiller *r, int32_t set, int32_t before, int32_t after) {
    stops *s = r->stops;
    if (stops_is_open_end(s, after)) {
        return refiller_nearest(r, set, before);
    }
    uint64_t key = search_key(set, before, after);
    const double *known = table_get(&r->found, key);
    if (known) {
        return (int32_t)*known;
    }
    detour d = {.ends = {s->all.items[before].state, s->all.items[after].state},
                .direct_to_end = clusters_bound(&s->clusters, set, s->all.items[after].set),
                .wanted = s->clusters.count <= FEW_GOALS + 2 ? 3 : 1};
    best_detours(s->planner, refiller_beacon(r, set), &d);
    int32_t best = s->pools[set].items[0];
    for (int32_t i = 0; i < d.count; i++) {
        best = cheaper_between(s, best, stops_add(s, set, d.states[i]), before, after);
    }
    if (d.was_refused || d.count == 0) {
        best = cheaper_between(s, best, refiller_nearest(r, set, before), before, after);
        best = cheaper_between(s, best, refiller_nearest(r, set, after), before, after);
    }
    table_put(s->planner->scope, &r->found, key, best);
    return best;
}
