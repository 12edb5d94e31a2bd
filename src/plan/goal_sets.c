#include "plan/goal_sets.h"

#include "base/cache.h"
#include "base/clock.h"
#include "geometry/locate.h"
#include "plan/placing.h"
#include "plan/request.h"
#include "plan/result.h"

#include <float.h>

/* On a huge map the home field stops here, once it has reached every goal. */
enum { MAX_FIELD_EXPANSIONS = 200000 };
/* A state takes some 10 microseconds to list and to use. */
enum { STATES_PER_MS = 24 };

/* All that a set depends on. It has no padding. */
typedef struct set_key {
    uint64_t kind, map;
    double radius, thickness, limit;
    spot anchor, home, goal;
    int32_t triangles[3], may_cross;
} set_key;

typedef struct holding {
    set_key key;
    goal *goal;
    cache_entry *entry;
    state_set *set;
    bool is_cached, was_hit;
} holding;

typedef struct batch {
    planner *planner;
    listing_order order;
    holding *holdings;
    int32_t count;
    index_list missing;
} batch;

int32_t goals_listing_cap(const planner *p, int32_t count, int32_t most) {
    int32_t cap = 16;
    while (2 * cap <= most && 2.0 * cap * count <= STATES_PER_MS * p->request.time_limit_ms) {
        cap *= 2;
    }
    return cap;
}

/* Returns a lower bound on the cable to that place. */
static double reach_with_home_field(planner *p, place at) {
    if (!p->home_field) {
        p->home_field = field_open(p->scope, &p->budget, p->space, p->home,
                                   (field_options){CABLE_BOUND, p->rig.root_spoke, NULL});
    }
    outlook ways = outlook_from(&p->home_field->eye, p->space->graph, at, (vec){0, 0});
    double bound = field_distance(p->home_field, &p->rig.paths.walker, &ways, INFINITY);
    scope_free(p->home_field->scope, ways.links);
    return bound;
}

/* Where obstacles touch at a point, the side of them that is nearest to home. */
static place nearest_side(planner *p, place at) {
    const mesh *m = p->space->mesh;
    index_list corners = mesh_corners_at(p->scope, m, at);
    double least = INFINITY;
    for (int32_t i = 0; corners.count > 1 && i < corners.count; i++) {
        place side = mesh_corner_place(m, corners.items[i]);
        double distance = m->components[side.triangle] == m->components[p->home.triangle]
                              ? reach_with_home_field(p, side)
                              : INFINITY;
        at = distance < least ? side : at;
        least = lesser(least, distance);
    }
    return at;
}

goal *goals_place(planner *p) {
    goal *goals = NEW(p->scope, goal, p->request.goal_count);
    for (int32_t i = 0; i < (int32_t)p->request.goal_count; i++) {
        standpoint found =
            place_robot(p, p->request.goals[i], NULL, request_goal_field(p->scope, &p->request, i));
        goals[i] = (goal){i, found.problem ? found.robot : nearest_side(p, found.robot),
                          found.problem, NULL, false};
    }
    return goals;
}

static void let_go(holding *h) {
    if (h->set && !h->is_cached) {
        state_set_free(h->set);
    }
    if (h->entry) {
        cache_release(h->entry);
    }
    h->entry = NULL;
    h->set = NULL;
    h->is_cached = false;
}

static void release_batch(void *resource) {
    batch *all = resource;
    for (int32_t i = 0; i < all->count; i++) {
        let_go(&all->holdings[i]);
    }
}

/* Afterwards `h` holds a good enough set, or the duty to build one, or nothing. */
static void consult_cache(const batch *all, holding *h, double deadline_ms) {
    tether_cache *cache = all->planner->request.cache;
    for (int attempt = 0; cache && attempt < 2; attempt++) {
        h->entry = cache_acquire(cache, &h->key, sizeof h->key, deadline_ms);
        h->set = h->entry ? cache_value(h->entry) : NULL;
        h->is_cached = h->was_hit = h->set != NULL;
        if (!h->set || state_set_is_complete(h->set) ||
            (h->set->pool >= all->order.pool && h->set->looked_for >= all->order.list_up_to &&
             (!all->order.pool_is_a_must || h->set->count >= all->order.pool))) {
            return;
        }
        let_go(h);
        h->was_hit = false;
        cache_forget(cache, &h->key, sizeof h->key);
    }
}

static void drop_unfilled_entry(void *resource) {
    holding *h = resource;
    if (h->entry && !h->is_cached) {
        cache_release(h->entry);
        h->entry = NULL;
    }
}

static void build_set(budget *worker, void *argument, int32_t index) {
    const batch *all = argument;
    holding *h = &all->holdings[all->missing.items[index]];
    consult_cache(all, h, all->order.deadline_ms);
    if (!h->set) {
        /* Should listing fail, others must not wait for this entry until the request ends. */
        scope_defer(worker->scope, drop_unfilled_entry, h);
        h->set = list_states(all->planner, worker, h->goal->place, all->order);
        if (h->entry && !h->set->cut_short) {
            cache_publish(h->entry, h->set, scope_bytes(h->set->memory), state_set_free);
            h->is_cached = true;
        }
    }
}

static set_key key_for(const planner *p, const goal *g, double limit) {
    return (set_key){CACHE_KEY_STATES * 0x0101010101010101U,
                     p->map->serial,
                     p->space->radius,
                     p->space->thickness,
                     limit,
                     p->anchor.at,
                     p->home.at,
                     g->place.at,
                     {p->anchor.triangle, p->home.triangle, g->place.triangle},
                     p->request.allow_self_crossing};
}

static void grow_home_field(planner *p, const batch *all) {
    budget_set_deadline(&p->budget, planner_grace_deadline(p));
    for (int32_t i = 0; i < all->missing.count; i++) {
        reach_with_home_field(p, all->holdings[all->missing.items[i]].goal->place);
    }
    field_grow(p->home_field, planner_bound_limit(p, all->order.limit), MAX_FIELD_EXPANSIONS);
}

void goals_list(planner *p, goal *goals, int32_t count, listing_order order) {
    double began = clock_ms();
    batch *all = NEW(p->scope, batch, 1);
    *all = (batch){p, order, NEW_ZEROED(p->scope, holding, count), 0, {0}};
    scope_defer(p->scope, release_batch, all);
    for (int32_t i = 0; i < count; i++) {
        if (goals[i].problem == TETHER_REASON_NONE && !goals[i].set) {
            holding *h = &all->holdings[all->count++];
            h->key = key_for(p, &goals[i], order.limit);
            h->goal = &goals[i];
            consult_cache(all, h, 0);
            if (!h->set) {
                let_go(h);
                PUSH(p->scope, all->missing, all->count - 1);
            }
        }
    }
    if (all->missing.count > 0) {
        grow_home_field(p, all);
        planner_spread(p, all->missing.count, build_set, all);
    }
    for (int32_t i = 0; i < all->count; i++) {
        all->holdings[i].goal->set = all->holdings[i].set;
        all->holdings[i].goal->was_cached = all->holdings[i].was_hit;
    }
    p->stats->configurations_ms += clock_ms() - began;
}

void goals_count_hits(planner *p, const goal *goals, int32_t count) {
    for (const goal *g = goals; g < goals + count; g++) {
        p->stats->goal_hits += g->set && g->was_cached;
        p->stats->goal_misses += g->set && !g->was_cached;
    }
}

lift shortest_state(planner *p, place at, double *cable) {
    budget_set_deadline(&p->budget, planner_grace_deadline(p));
    double bound = reach_with_home_field(p, at);
    field_grow(p->home_field, bound + 4 * p->space->thickness, INT64_MAX);
    scope *holder = scope_open(p->scope);
    state_set *set = list_states(p, &p->budget, at,
                                 (listing_order){DBL_MAX, 1, 0, planner_grace_deadline(p), true});
    scope_defer(holder, state_set_free, set);
    if (set->cut_short && set->count > 0 &&
        state_set_sorted(holder, set)[0].key > greater(p->limit, set->unlisted_from)) {
        planner_out_of_time(p, p->scope); /* a shorter cable might have been long enough */
    }
    if (set->count == 0) {
        scope_fail(p->scope, TETHER_INTERNAL, "",
                   "No way was found to a connected place. Please report this request.");
    }
    heap_entry shortest = state_set_sorted(holder, set)[0];
    *cable = shortest.key;
    lift state = state_set_lift(p, set, shortest.item);
    scope_close(holder);
    return state;
}

void goals_report_unreachable(planner *p, goal *goals, int32_t count) {
    for (goal *g = goals; g < goals + count; g++) {
        double required = 0;
        if (g->set && g->set->count == 0) {
            g->problem = TETHER_REASON_TETHER_TOO_SHORT;
            shortest_state(p, g->place, &required);
        }
        if (g->problem != TETHER_REASON_NONE) {
            result_skip(p, g->index, g->problem, required);
        }
    }
}
