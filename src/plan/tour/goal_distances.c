#include "plan/tour/goal_distances.h"

#include "plan/search/tp_search.h"

/* Among many goals a tour only joins near ones, so each is measured only this far. */
static double neighbourhood(scope *memory, const pools *s, int32_t set) {
    top_k nearest = {.k = NEAREST_FEW + 1};
    for (int32_t other = 1; other < pools_last_set(s); other++) {
        top_k_offer(memory, &nearest,
                    point_distance(s->goals[set - 1].place.at, s->goals[other - 1].place.at),
                    other);
    }
    double radius = TIMES_AS_FAR * top_k_limit(&nearest);
    scope_free(memory, nearest.kept.items);
    return radius;
}

/* No state at a goal is nearer to home than its shortest cable allows. */
static void bound_by_cable(pools *s, int32_t set, int32_t end) {
    const config_set *listed = s->goals[set - 1].set;
    double cable = listed->unlisted_from;
    for (int32_t i = 0; i < listed->count; i++) {
        cable = lesser(cable, listed->states[i].cable);
    }
    double from_home = cable - s->planner->configs.root_length;
    pools_raise_bound(s, set, s->all.items[end].set, from_home - s->all.items[end].from_home);
}

/* Returns the node that the shortest leg from another ends in, or else the goal's first. Such a leg
 * from the start or the end bounds every tour's leg from there. */
static int32_t add_nearest(cost_cache *r, int32_t set, int32_t from) {
    pools *s = r->pools;
    tp_leg leg =
        tp_search(s->planner, s->all.items[from].state, cost_cache_get(r, set), POOL_LEG_STEPS);
    if ((from == START_NODE || from == END_NODE) && leg.bound < INFINITY) {
        pools_raise_bound(s, s->all.items[from].set, set, leg.bound);
    }
    return leg.end.node == NONE ? s->sets[set].items[0] : pools_add(s, set, leg.end);
}

static void measure_to_ends(cost_cache *r, int32_t set, bool is_local) {
    pools *s = r->pools;
    for (int32_t end = START_NODE; end <= END_NODE && !pools_is_open_end(s, end); end++) {
        if (is_local) {
            bound_by_cable(s, set, end);
        } else if (!s->gtsp.ordered) {
            add_nearest(r, set, end);
        }
    }
}

void measure_goal_distances(cost_cache *r) {
    pools *s = r->pools;
    planner *p = s->planner;
    int32_t last = pools_last_set(s);
    bool is_local = !s->gtsp.ordered && last - 1 > MOST_MEASURED_FULLY;
    scope *memory = scope_open(p->scope);
    visibility view = {.scope = memory, .mesh = p->space->mesh};
    place_links *links = NEW_ZEROED(memory, place_links, last);
    double *radii = NEW_ZEROED(memory, double, last);
    for (int32_t set = 1, node = START_NODE; set < last && !budget_expired(&p->budget); set++) {
        /* In a given order, always taking the shortest leg makes a good first tour. */
        node = s->gtsp.ordered ? add_nearest(r, set, node) : NONE;
        measure_to_ends(r, set, is_local);
        radii[set] = is_local ? neighbourhood(memory, s, set) : INFINITY;
        cost_to_go *distances = goal_cost_to_go(p, cost_cache_get(r, set), PATH_LENGTH);
        for (int32_t other = s->gtsp.ordered && set > 1 ? set - 1 : 1;
             other < (is_local ? last : set); other++) {
            double known = gtsp_bound(&s->gtsp, set, other);
            if (other == set || known >= radii[set] ||
                (is_local && known < radii[other] && other < set)) {
                continue;
            }
            if (!links[other].links) {
                links[other] = links_from_place(&view, p->space->graph, s->goals[other - 1].place,
                                                (vec){0, 0});
            }
            pools_raise_bound(s, set, other,
                              cost_to_go_distance(distances, &p->configs.paths.walker,
                                                  &links[other], radii[set]));
        }
    }
    scope_close(memory);
    if (s->gtsp.ordered && !pools_is_open_end(s, END_NODE)) {
        /* The same from the end, since the chain from the start comes home wound up. */
        for (int32_t set = last - 1, node = END_NODE; set > 0 && !budget_expired(&p->budget);
             set--) {
            node = add_nearest(r, set, node);
        }
    }
}
