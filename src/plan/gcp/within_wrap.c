#include "plan/gcp/within_wrap.h"

#include "base/table.h"
#include "plan/core/time_limit.h"
#include "plan/search/cable_search.h"

typedef struct lister {
    scope *scope;
    budget budget; /* until the grace deadline; once there is a state, until the options' */
    gcp_options options;
    cable_search *search;
    top_k wanted;
    heap found; /* in the order found: cable and node */
    table found_nodes;
} lister;

static void collect(lister *l, int64_t max_steps) {
    for (;;) {
        lift state = cable_search_next(l->search, top_k_limit(&l->wanted), max_steps);
        if (state.node == NONE) {
            return;
        }
        if (!table_get(&l->found_nodes, (uint64_t)state.node + 1)) {
            double cable = config_paid_out(&l->search->configs, state);
            table_put(l->scope, &l->found_nodes, (uint64_t)state.node + 1, 0);
            PUSH(l->scope, l->found, (heap_entry){cable, state.node});
            top_k_offer(l->scope, &l->wanted, cable, 0);
            l->budget = budget_until(l->budget, l->options.deadline_ms);
        }
    }
}

static void want(lister *l, int32_t count) {
    l->wanted = (top_k){.k = count};
    for (int32_t i = 0; i < l->found.count; i++) {
        top_k_offer(l->scope, &l->wanted, l->found.items[i].key, 0);
    }
}

/* Labels find a first state in polynomial time. A search without them lists the others, or proves
 * what they only suggest. Returns the least cable of a state that is not listed. */
static double list_states(lister *l, const planner *p) {
    cable_search *s = l->search;
    const gcp_options *o = &l->options;
    want(l, 1);
    cable_search_begin(s, true);
    collect(l, MAX_SEARCH_STEPS);
    if (l->found.count == 0 && l->budget.expired) {
        planner_out_of_time(p, l->scope);
    }
    if (l->found.count == 0 && wrap_labels_are_exact(p)) {
        return cable_search_frontier(s);
    }
    double unlisted_from = cable_search_unlisted_from(s);
    if (unlisted_from == INFINITY || (l->found.count > 0 && o->pool + o->list_up_to <= 1)) {
        return unlisted_from;
    }
    want(l, o->pool > 1 ? o->pool : 1);
    cable_search_begin(s, false);
    collect(l, o->pool_is_a_must && l->found.count > 0
                   ? MAX_SEARCH_STEPS
                   : GCP_BASE_STEPS + (int64_t)o->pool * GCP_STEPS_PER_CONFIG +
                         (l->found.count == 0 ? WRAP_PROOF_STEPS : 0));
    if (o->list_up_to > o->pool) {
        want(l, o->list_up_to + 1);
        collect(l, GCP_BASE_STEPS + (int64_t)o->list_up_to * GCP_STEPS_PER_CONFIG / 4);
    }
    return greater(unlisted_from, cable_search_unlisted_from(s));
}

/* A set's ways share their ends, as paths from the goal do. */
static config_set *pack(lister *l, scope *owner, place goal) {
    const cover *paths = &l->search->configs.paths;
    cover from_goal;
    cover_open(&from_goal, l->scope, paths->walker.mesh, goal);
    from_goal.omits_taut_lines = true;
    for (int32_t i = 0; i < l->found.count; i++) {
        heap_entry *f = &l->found.items[i];
        f->item = cover_replay(&from_goal, cover_origin(&from_goal), paths,
                               (lift){goal.at, f->item}, cover_origin(paths))
                      .node;
    }
    return config_set_pack(owner, &from_goal, l->found.items, l->found.count);
}

static void free_held_set(void *held) {
    config_set *set = *(config_set **)held;
    if (set) {
        config_set_free(set);
    }
}

/* Where any state will do, the shortest ones often do, and they need no cost-to-go of their own. */
static config_set *shortest_if_admissible(const planner *p, budget *b, place goal,
                                          gcp_options options) {
    planner any_wrap = *p;
    any_wrap.most_wrap = ANY_WRAP;
    scope *scratch = scope_open(b->scope);
    config_set **held = NEW_ZEROED(scratch, config_set *, 1);
    scope_defer(scratch, free_held_set, (void *)held);
    config_set *set = *held = gcp_enumerate(&any_wrap, b, goal, options);
    config_cover configs;
    config_cover_open_like(&configs, scratch, &p->configs);
    int32_t kept = 0;
    for (int32_t i = 0; i < set->count; i++) {
        set->states[kept] = set->states[i];
        kept += rules_admit(p, &configs, b, config_set_lift_in(&configs.paths, set, i));
    }
    set->count = kept;
    config_set *taken = kept > 0 || config_set_is_complete(set) ? set : NULL;
    *held = taken ? NULL : set;
    scope_close(scratch);
    return taken;
}

config_set *gcp_within_wrap(const planner *p, budget *b, place goal, gcp_options options) {
    config_set *set =
        options.pool <= POOL_FOR_MANY && options.list_up_to == 0 && !options.pool_is_a_must
            ? shortest_if_admissible(p, b, goal, options)
            : NULL;
    if (set) {
        return set;
    }
    lister l = {scope_open(b->scope), budget_until(*b, planner_grace_deadline(p)),
                .options = options};
    l.search = cable_search_open(l.scope, p, &l.budget, goal);
    l.search->rules.limit = options.limit;
    double unlisted_from = list_states(&l, p);
    set = pack(&l, b->scope, goal);
    set->unlisted_from = unlisted_from;
    set->pool = options.pool;
    set->looked_for = options.list_up_to;
    set->cut_short = l.budget.expired;
    b->credit_ms = l.budget.credit_ms;
    scope_close(l.scope);
    scope_detach(set->memory);
    return set;
}

const config_set *shortest_within_wrap(planner *p, place goal) {
    config_set *set = gcp_within_wrap(
        p, &p->budget, goal, (gcp_options){p->limit, 1, 0, planner_grace_deadline(p), true});
    scope_defer(p->scope, config_set_free, set);
    if (set->count > 1) {
        set->states[0] = set->states[config_set_sorted(p->scope, set)[0].item];
        set->count = 1;
        set->unlisted_from = lesser(set->unlisted_from, set->states[0].cable);
    }
    return set;
}
