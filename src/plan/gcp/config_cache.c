#include "plan/gcp/config_cache.h"

#include "base/cache.h"
#include "base/clock.h"
#include "base/random.h"
#include "plan/core/parallel.h"
#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/gcp/within_wrap.h"

#include <float.h>

/* All that a set depends on. It has no padding. */
typedef struct set_key {
    uint64_t kind, map, root_cable;
    double radius, thickness, limit;
    point anchor, home, goal;
    int32_t triangles[4]; /* the last is 0 */
    rules_key rules;
} set_key;

typedef struct cache_slot {
    set_key key;
    goal *goal;
    cache_entry *entry;
    config_set *set;
    bool is_cached, was_hit;
} cache_slot;

typedef struct batch {
    planner *planner;
    gcp_options options;
    cache_slot *slots;
    int32_t count;
    index_list missing;
    bool is_late; /* the cost-to-go from home was not ready by the options' deadline */
} batch;

int32_t gcp_cap(const planner *p, int32_t count, int32_t most) {
    int32_t cap = 16;
    while (2 * cap <= most && 2.0 * cap * count <= CONFIGS_PER_MS * p->request.time_limit_ms) {
        cap *= 2;
    }
    return cap;
}

static void release_slot(cache_slot *h) {
    if (h->set && !h->is_cached) {
        config_set_free(h->set);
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
        release_slot(&all->slots[i]);
    }
}

/* Afterwards `h` holds a good enough set, or the duty to build one, or nothing. */
static void consult_cache(const batch *all, cache_slot *h, double deadline_ms) {
    /* No later request could use the sets among these obstacles, and they would evict others. */
    tether_cache *cache = all->planner->map->base ? NULL : all->planner->request.cache;
    for (int attempt = 0; cache && attempt < 2; attempt++) {
        h->entry = cache_acquire(cache, &h->key, sizeof h->key, deadline_ms);
        h->set = h->entry ? cache_value(h->entry) : NULL;
        h->is_cached = h->was_hit = h->set != NULL;
        if (!h->set || config_set_is_complete(h->set) ||
            (h->set->pool >= all->options.pool && h->set->looked_for >= all->options.list_up_to &&
             (!all->options.pool_is_a_must || h->set->count >= all->options.pool))) {
            return;
        }
        release_slot(h);
        h->was_hit = false;
        cache_forget(cache, &h->key, sizeof h->key);
    }
}

static void drop_unfilled_entry(void *resource) {
    cache_slot *h = resource;
    if (h->entry && !h->is_cached) {
        cache_release(h->entry);
        h->entry = NULL;
    }
}

static void build_set(budget *worker, void *argument, int32_t index) {
    const batch *all = argument;
    cache_slot *h = &all->slots[all->missing.items[index]];
    consult_cache(all, h, all->options.deadline_ms);
    if (!h->set) {
        /* Should listing fail, others must not wait for this entry until the request ends. */
        scope_defer(worker->scope, drop_unfilled_entry, h);
        h->set = (planner_limits_wrap(all->planner) ? gcp_within_wrap : gcp_enumerate)(
            all->planner, worker, h->goal->place, all->options);
        if (h->entry && !h->set->cut_short) {
            cache_publish(h->entry, h->set, scope_bytes(h->set->memory), config_set_free);
            h->is_cached = true;
        }
    }
}

/* Trapped cables that lie in different ways can come through one gap. */
static uint64_t hash_of_root_cable(const config_cover *r) {
    const cover_node *nodes = r->cables->nodes.items;
    uint64_t hash = 0;
    for (int32_t node = r->root_cable.node; node != COVER_ROOT; node = nodes[node].parent) {
        hash = scramble(hash + (uint64_t)nodes[node].entry + 1);
    }
    return hash;
}

static set_key key_for(const planner *p, const goal *g, double limit) {
    return (set_key){CACHE_KEY_STATES * 0x0101010101010101U,
                     p->map->serial,
                     hash_of_root_cable(&p->configs),
                     p->space->radius,
                     p->space->thickness,
                     limit,
                     p->anchor.at,
                     p->home.at,
                     g->place.at,
                     {p->anchor.triangle, p->home.triangle, g->place.triangle},
                     rules_key_of(p)};
}

static void grow_to_home(void *argument) {
    batch *all = argument;
    planner *p = all->planner;
    for (int32_t i = 0; i < all->missing.count && !budget_tick(&p->budget); i++) {
        to_home_reach(p, all->slots[all->missing.items[i]].goal->place);
    }
    if (!p->budget.expired) {
        cost_to_go_grow(p->aids.to_home, config_bound_limit(&p->configs, all->options.limit),
                        MAX_HOME_EXPANSIONS);
    }
    all->is_late = p->budget.expired;
}

/* One admissible state, or proof that there is none. NULL if only GCP can tell. */
static const config_set *first_config(planner *p, place at) {
    config_set *set = spread_config(p, at);
    if (planner_admits(p, config_set_lift(p, set, 0))) {
        set->cut_short = true;
        return set;
    }
    set->count = 0;
    set->unlisted_from = INFINITY;
    return shortest_config(p, at)->unlisted_from > p->limit ? set : NULL;
}

/* With no time left for lists, only the goals that are in doubt stay missing. Whether those are
 * refused must not depend on the clock, so they get the cost-to-go that they would have had. */
static void find_first_configs(void *argument) {
    batch *all = argument;
    planner *p = all->planner;
    int32_t in_doubt = 0;
    for (int32_t i = 0; i < all->missing.count; i++) {
        planner_check_time(p);
        goal *g = all->slots[all->missing.items[i]].goal;
        g->set = first_config(p, g->place);
        all->missing.items[in_doubt] = all->missing.items[i];
        in_doubt += !g->set;
    }
    all->missing.count = in_doubt;
    if (in_doubt > 0) {
        grow_to_home(all);
        planner_check_time(p);
    }
}

void gcp_for_goals(planner *p, goal *goals, int32_t count, gcp_options options) {
    double began = clock_ms();
    batch *all = NEW(p->scope, batch, 1);
    *all = (batch){p, options, NEW_ZEROED(p->scope, cache_slot, count), 0, {0}, false};
    scope_defer(p->scope, release_batch, all);
    for (int32_t i = 0; i < count; i++) {
        if (goals[i].problem == TETHER_REASON_NONE && !goals[i].set) {
            cache_slot *h = &all->slots[all->count++];
            h->key = key_for(p, &goals[i], options.limit);
            h->goal = &goals[i];
            consult_cache(all, h, 0);
            if (!h->set) {
                release_slot(h);
                PUSH(p->scope, all->missing, all->count - 1);
            }
        }
    }
    if (all->missing.count > 0) {
        planner_run_phase(p, options.deadline_ms, grow_to_home, all);
    }
    if (all->is_late) {
        planner_run_phase(p, planner_grace_deadline(p), find_first_configs, all);
    }
    planner_parallel_for(p, all->missing.count, build_set, all);
    for (const cache_slot *h = all->slots; h < all->slots + all->count; h++) {
        h->goal->set = h->set ? h->set : h->goal->set;
        h->goal->was_cached = h->was_hit;
    }
    p->stats->configurations_ms += clock_ms() - began;
}

void goals_count_hits(planner *p, const goal *goals, int32_t count) {
    for (const goal *g = goals; g < goals + count; g++) {
        p->stats->goal_hits += g->set && g->was_cached;
        p->stats->goal_misses += g->set && !g->was_cached;
    }
}

/* Leaves only the shortest state in the set, if it has any. */
static config_set *search_shortest(planner *p, place at, bool may_cross) {
    planner searching = *p;
    searching.request.allow_self_crossing = may_cross;
    searching.most_wrap = ANY_WRAP;
    config_set *set = gcp_enumerate(&searching, &p->budget, at,
                                    (gcp_options){DBL_MAX, 1, 0, planner_grace_deadline(p), true});
    scope_defer(p->scope, config_set_free, set);
    if (set->count == 0) {
        return set;
    }
    listed_config shortest = set->states[config_set_sorted(p->scope, set)[0].item];
    if (set->cut_short && shortest.cable > greater(p->limit, set->unlisted_from)) {
        planner_out_of_time(p, p->scope); /* a shorter cable might have been long enough */
    }
    set->states[0] = shortest;
    set->count = 1;
    set->unlisted_from = lesser(set->unlisted_from, shortest.cable);
    return set;
}

const config_set *shortest_config(planner *p, place at) {
    const config_set *from_spread = to_home_reach_or_spread(p, at);
    if (from_spread) {
        return from_spread;
    }
    config_set *set = search_shortest(p, at, p->request.allow_self_crossing || p->is_trapped);
    if (set->count == 0) {
        scope_fail(p->scope, TETHER_INTERNAL, "",
                   "No way was found to a connected place. Please report this request.");
    }
    return set;
}

const config_set *shortest_allowed_config(planner *p, place at) {
    const config_set *shortest = shortest_config(p, at);
    config_cover *configs = &p->configs;
    if (p->request.allow_self_crossing || !p->is_trapped ||
        !cable_crosses_itself(configs, &p->budget,
                              config_cable(configs, config_set_lift(p, shortest, 0)))) {
        return shortest;
    }
    if (cable_crosses_itself(configs, &p->budget, configs->root_cable)) {
        /* The robot cannot move that crossing, so a search would be in vain. */
        config_set *none = scope_copy(p->scope, shortest, 1, sizeof *none);
        none->count = 0;
        return none;
    }
    return search_shortest(p, at, false);
}
