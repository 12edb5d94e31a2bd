#include "plan/gcp/enumerate.h"

#include "base/table.h"
#include "geometry/mesh/locate.h"
#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/search/k_label_search.h"
#include "plan/search/k_shortest.h"

typedef struct enumerator {
    const planner *planner;
    budget budget; /* until the grace deadline; once there is a cable, until the options' */
    scope *scope;
    const cost_to_go *home;
    gcp_options options;
    config_cover configs;
    k_shortest *paths;
    top_k wanted;            /* the shortest cables found */
    ARRAY(heap_entry) found; /* cable and node */
    table found_nodes;
    double shortest;
} enumerator;

/* Counts depth first without laying any cable, which is fast enough to give up early. */
static bool is_listable(enumerator *l, budget *counting) {
    typedef struct {
        int32_t tangent;
        point previous;
        double cable;
    } branch;
    ARRAY(branch) stack = {0};
    const mesh *m = l->planner->space->mesh;
    int64_t states = 1,
            steps_left = GCP_BASE_STEPS + (int64_t)l->options.list_up_to * GCP_STEPS_PER_CONFIG / 4;
    branch here = {AT_SOURCE, l->paths->tree.steps.items[0].at, 0};
    point at = here.previous;
    for (link_span links = taut_tree_links(&l->paths->tree, 0);;) {
        for (const tangent_link *next = links.begin; next != links.end; next++) {
            double cable = here.cable + link_weight(CABLE_BOUND, next);
            if (cable + cost_to_go_bound(l->home, next->to) <= l->paths->limit) {
                PUSH(l->scope, stack, (branch){next->to, at, cable});
            }
        }
        if (stack.count == 0 || states > l->options.list_up_to || --steps_left < 0 ||
            budget_tick(counting)) {
            return stack.count == 0;
        }
        here = stack.items[--stack.count];
        at = tangent_point(m, here.tangent);
        links = taut_links_after(&l->paths->tree, here.tangent, here.previous);
        states += cost_to_go_sees_target(l->home, here.tangent) &&
                  tangent_holds(here.tangent, here.previous, at, l->home->target.at) &&
                  here.cable + point_distance(at, l->home->target.at) <= l->paths->limit;
    }
}

/* The cable above which a state would not be among those wanted. */
static double longest_of_interest(const enumerator *l) {
    return lesser(l->options.limit, top_k_limit(&l->wanted));
}

/* From the goal to the anchor, for a path that has come to the root of the planner's paths. */
static lift whole_cable(enumerator *l, lift state) {
    if (!config_cover_is_disc(&l->configs)) {
        return state;
    }
    const config_cover *given = &l->planner->configs;
    cover *cables = l->configs.cables;
    lift at_root = cover_advance_to_place(cables, config_cable(&l->configs, state),
                                          cover_place(given->cables, given->root_cable));
    return cover_replay(cables, at_root, given->cables, given->root_cable,
                        cover_origin(given->cables));
}

/* Keeps the state if it is admissible. */
static void offer_state(enumerator *l, lift state, lift cable, double length) {
    if (length <= l->options.limit && !table_get(&l->found_nodes, (uint64_t)state.node + 1) &&
        cable_keeps_rules(l->planner, &l->configs, &l->budget, cable)) {
        PUSH(l->scope, l->found, (heap_entry){length, state.node});
        table_put(l->scope, &l->found_nodes, (uint64_t)state.node + 1, 0);
        l->shortest = lesser(l->shortest, length);
        top_k_offer(l->scope, &l->wanted, length, 0);
        l->budget = budget_until(l->budget, l->options.deadline_ms);
    }
}

/* Returns the greatest CABLE_BOUND that is still of interest. */
static double lay_cable(void *context, lift state) {
    enumerator *l = context;
    lift cable = whole_cable(l, state);
    offer_state(l, state, cable, cover_distance(l->configs.cables, cable));
    return longest_of_interest(l) - l->planner->configs.held;
}

static bool is_hopeless(void *context, int32_t index) {
    enumerator *l = context;
    const planner *p = l->planner;
    return index != 0 && !cable_may_go_on(p, &l->configs,
                                          cover_vertex_at(&l->configs.paths,
                                                          taut_tree_lift(&l->paths->tree, index)),
                                          p->home.at, p->configs.root_reach);
}

static bool is_exhausted(enumerator *l, int64_t steps) {
    return budget_tick(&l->budget) ||
           l->paths->tree.steps.count > (steps < MAX_SEARCH_STEPS ? steps : MAX_SEARCH_STEPS) ||
           l->configs.paths.nodes.count + l->configs.cables->nodes.count > MAX_COVER_NODES;
}

/* A lower bound on the cables that the search has not come to. */
static double unlisted_from(const enumerator *l) {
    return heap_least(&l->paths->open) - config_bound_limit(&l->planner->configs, 0);
}

static bool has_enough(const enumerator *l) {
    return l->paths->open.count == 0 || (l->options.pool == 0 && l->found.count > 0) ||
           (l->found.count >= l->wanted.k &&
            unlisted_from(l) >= longest_of_interest(l) - LENGTH_NOISE);
}

/* May be called again, with more steps. */
static void search(enumerator *l, int64_t steps) {
    k_shortest *paths = l->paths;
    while (!has_enough(l) && !is_exhausted(l, steps)) {
        if (k_shortest_advance(paths, l->home)) {
            int32_t last = LAST(paths->arrivals);
            lift state = taut_tree_lift(&paths->tree, last);
            if (l->configs.paths.omits_taut_lines) {
                offer_state(l, state, state, paths->tree.steps.items[last].length);
                continue;
            }
            ASSERT(paths->tree.steps.items[last].cable <=
                   config_bound_limit(&l->planner->configs,
                                      cover_distance(l->configs.cables, whole_cable(l, state))) +
                       LENGTH_NOISE);
            lay_cable(l, state);
        }
    }
}

static void want(enumerator *l, int32_t count) {
    l->wanted.k = count;
    l->wanted.kept.count = 0;
    for (int32_t i = 0; i < l->found.count; i++) {
        top_k_offer(l->scope, &l->wanted, l->found.items[i].key, 0);
    }
}

static bool search_by_labels(enumerator *l, int32_t labels) {
    k_label_options options = {l->home, labels, longest_of_interest(l) - l->planner->configs.held,
                               lay_cable, l};
    return k_label_search(&l->budget, &l->configs, options);
}

/* For when the first search was not enough. Returns false if this is cut short too. */
static bool search_harder(enumerator *l) {
    bool needs_more = l->options.pool_is_a_must && l->options.pool > 1, is_finished = true;
    if (config_cover_is_disc(&l->configs) && l->shortest > unlisted_from(l)) {
        want(l, 1);
        is_finished = search_by_labels(l, LABELS_PER_TANGENT);
    } else if (l->found.count == 0) {
        search(l, MAX_SEARCH_STEPS);
        is_finished = has_enough(l);
    }
    if (needs_more && l->found.count > 0) {
        want(l, l->options.pool);
        if (config_cover_is_disc(&l->configs) && planner_limits_only_length(l->planner) &&
            !has_enough(l)) {
            search_by_labels(l, l->wanted.k);
        }
        if (l->found.count < l->wanted.k) {
            search(l, MAX_SEARCH_STEPS);
        }
    }
    return is_finished;
}

static config_set *pack(enumerator *l) {
    config_set *set =
        config_set_pack(l->budget.scope, &l->configs.paths, l->found.items, l->found.count);
    set->unlisted_from = unlisted_from(l);
    set->pool = l->options.pool;
    set->looked_for = l->options.list_up_to;
    set->cut_short = l->budget.expired;
    return set;
}

config_set *gcp_enumerate(const planner *p, budget *b, place goal, gcp_options options) {
    enumerator l = {.planner = p,
                    .budget = budget_until(*b, planner_grace_deadline(p)),
                    .scope = scope_open(b->scope),
                    .home = p->aids.to_home,
                    .options = options,
                    .shortest = INFINITY,
                    .wanted.k = options.pool > 0 ? options.pool : 1};
    place real = p->space->radius > 0 ? mesh_locate(p->map->mesh, goal.at, NONE) : goal;
    config_cover_open(&l.configs, l.scope, p->space, p->map->mesh, real, goal);
    /* A point's cable is its path, whose length the search knows. */
    l.configs.paths.omits_taut_lines = p->space->radius == 0 && planner_limits_only_length(p);
    l.paths = k_shortest_open(l.scope, &l.budget, p->space, &l.configs.paths, p->home,
                              config_bound_limit(&p->configs, options.limit));
    l.paths->prunes = planner_limits_only_length(p) ? NULL : is_hopeless;
    l.paths->context = &l;
    budget counting = budget_until(*b, options.deadline_ms);
    int64_t worth_finding = options.pool;
    if (options.list_up_to > options.pool && !budget_expired(&counting)) {
        if (is_listable(&l, &counting)) {
            worth_finding = l.wanted.k = 2 * options.list_up_to;
        } else if (!planner_limits_only_length(p) && options.pool < GCP_UNCOUNTED) {
            l.wanted.k = options.list_up_to < GCP_UNCOUNTED ? options.list_up_to : GCP_UNCOUNTED;
        }
    }
    l.wanted.k = counting.expired ? 1 : l.wanted.k;
    search(&l, GCP_BASE_STEPS + worth_finding * GCP_STEPS_PER_CONFIG);
    if (!has_enough(&l) && !search_harder(&l) && l.found.count == 0) {
        planner_out_of_time(p, b->scope);
    }
    config_set *set = pack(&l);
    set->cut_short |= counting.expired;
    b->credit_ms = l.budget.credit_ms;
    scope_close(l.scope);
    scope_detach(set->memory);
    return set;
}
