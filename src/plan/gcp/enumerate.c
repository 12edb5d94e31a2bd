#include "plan/gcp/enumerate.h"

#include "base/table.h"
#include "geometry/locate.h"
#include "plan/search/k_label_search.h"

/* Bounds on work and memory that do not depend on the clock, so that a set is reproducible. */
enum { STEPS_PER_STATE = 400, BASE_STEPS = 30000, MAX_STEPS = 3000000, MAX_COVER_NODES = 2000000 };
/* Counting cannot tell which cables cross themselves, so this many are simply tried. */
enum { UNCOUNTED_STATES = 512 };

typedef struct enumerator {
    const planner *planner;
    budget *budget;
    scope *scope;
    const cost_to_go *home;
    gcp_options order;
    double bound_limit;
    config_cover configs;
    taut_tree tree;
    heap open;
    heap longest_kept;       /* by negated cable */
    ARRAY(heap_entry) found; /* cable and node */
    int32_t wanted;
    table found_nodes;
    double shortest;
} enumerator;

/* Counts depth first without laying any cable, which is fast enough to give up early. */
static bool is_listable(enumerator *l) {
    typedef struct {
        int32_t tangent;
        point previous;
        double cable;
    } branch;
    ARRAY(branch) stack = {0};
    const mesh *m = l->planner->space->mesh;
    int64_t states = 1,
            steps_left = BASE_STEPS + (int64_t)l->order.list_up_to * STEPS_PER_STATE / 4;
    branch here = {AT_SOURCE, l->tree.steps.items[0].at, 0};
    point at = here.previous;
    for (link_span links = taut_tree_links(&l->tree, 0);;) {
        for (const tangent_link *next = links.begin; next != links.end; next++) {
            double cable = here.cable + next->length - next->saving;
            if (cable + cost_to_go_bound(l->home, next->to) <= l->bound_limit) {
                PUSH(l->scope, stack, (branch){next->to, at, cable});
            }
        }
        if (stack.count == 0 || states > l->order.list_up_to || --steps_left < 0 ||
            budget_tick(l->budget)) {
            return stack.count == 0;
        }
        here = stack.items[--stack.count];
        at = tangent_point(m, here.tangent);
        links = taut_links_after(&l->tree, here.tangent, here.previous);
        states += cost_to_go_sees_target(l->home, here.tangent) &&
                  tangent_holds(here.tangent, here.previous, at, l->home->target.at) &&
                  here.cable + point_distance(at, l->home->target.at) <= l->bound_limit;
    }
}

/* The cable above which a state would not be among those wanted. */
static double longest_of_interest(const enumerator *l) {
    return l->longest_kept.count < l->wanted ? l->order.limit : -heap_least(&l->longest_kept);
}

static void keep(enumerator *l, double cable) {
    heap_push(l->scope, &l->longest_kept, -cable, 0);
    if (l->longest_kept.count > l->wanted) {
        heap_pop(&l->longest_kept);
    }
}

static double lay_cable(void *context, lift state) {
    enumerator *l = context;
    lift cable = config_cable(&l->configs, state);
    if (config_cover_is_disc(&l->configs)) {
        cable = cover_advance_to_place(l->configs.cables, cable, l->planner->anchor);
    }
    double length = cover_distance(l->configs.cables, cable);
    if (length <= l->order.limit && !table_get(&l->found_nodes, (uint64_t)state.node + 1) &&
        (l->planner->request.allow_self_crossing ||
         !cable_crosses_itself(&l->configs, l->budget, cable))) {
        PUSH(l->scope, l->found, (heap_entry){length, state.node});
        table_put(l->scope, &l->found_nodes, (uint64_t)state.node + 1, 0);
        l->shortest = lesser(l->shortest, length);
        keep(l, length);
        budget_set_deadline(l->budget, l->order.deadline_ms);
    }
    return longest_of_interest(l);
}

static bool is_tangled(enumerator *l, int32_t index) {
    const planner *p = l->planner;
    return !p->request.allow_self_crossing && index != 0 &&
           config_must_cross(&l->configs,
                             cover_vertex_at(&l->configs.paths, taut_tree_lift(&l->tree, index)),
                             p->home.at, point_distance(p->home.at, p->anchor.at));
}

static bool is_exhausted(enumerator *l, int64_t steps) {
    return budget_tick(l->budget) ||
           l->tree.steps.count > (steps < MAX_STEPS ? steps : MAX_STEPS) ||
           l->configs.paths.nodes.count + l->configs.cables->nodes.count > MAX_COVER_NODES;
}

/* A lower bound on the cables that the search has not come to. */
static double unlisted_from(const enumerator *l) {
    return heap_least(&l->open) - planner_bound_limit(l->planner, 0);
}

static bool has_enough(const enumerator *l) {
    return l->open.count == 0 || (l->found.count >= l->wanted &&
                                  unlisted_from(l) >= longest_of_interest(l) - LENGTH_NOISE);
}

/* May be called again, with more steps. */
static void search(enumerator *l, int64_t steps) {
    while (!has_enough(l)) {
        heap_entry top = heap_pop(&l->open);
        while (top.item != NONE && l->tree.steps.items[top.item].tangent != AT_TARGET) {
            if (is_exhausted(l, steps)) {
                heap_push(l->scope, &l->open, top.key, top.item);
                return;
            }
            top.item = is_tangled(l, top.item)
                           ? NONE
                           : taut_tree_branch(&l->tree, &l->open, l->home, top, l->bound_limit);
        }
        if (top.item != NONE) {
            lay_cable(l, taut_tree_lift(&l->tree, top.item));
        }
    }
}

static void want(enumerator *l, int32_t count) {
    l->wanted = count;
    l->longest_kept.count = 0;
    for (int32_t i = 0; i < l->found.count; i++) {
        keep(l, l->found.items[i].key);
    }
}

/* For when the first search was not enough. Returns false if this is cut short too. */
static bool search_harder(enumerator *l) {
    bool needs_more = l->order.pool_is_a_must && l->order.pool > 1, is_finished = true;
    if (config_cover_is_disc(&l->configs) && l->shortest > unlisted_from(l)) {
        want(l, 1);
        is_finished = k_label_search(
            l->budget, &l->configs,
            (k_label_options){l->home, LABELS_PER_TANGENT, longest_of_interest(l), lay_cable, l});
    } else if (l->found.count == 0) {
        search(l, MAX_STEPS);
        is_finished = has_enough(l);
    }
    if (needs_more && l->found.count > 0) {
        want(l, l->order.pool);
        if (config_cover_is_disc(&l->configs) && l->planner->request.allow_self_crossing &&
            !has_enough(l)) {
            k_label_search(
                l->budget, &l->configs,
                (k_label_options){l->home, l->wanted, longest_of_interest(l), lay_cable, l});
        }
        if (l->found.count < l->wanted) {
            search(l, MAX_STEPS);
        }
    }
    return is_finished;
}

static config_set *pack(enumerator *l) {
    scope *memory = scope_open(l->budget->scope);
    int32_t count = l->found.count;
    config_set *set = NEW(memory, config_set, 1);
    *set = (config_set){.memory = memory,
                        .goal = l->configs.paths.root.at,
                        .states = NEW(memory, listed_config, count),
                        .count = count,
                        .unlisted_from = count ? unlisted_from(l) : INFINITY,
                        .pool = l->order.pool,
                        .looked_for = l->order.list_up_to,
                        .cut_short = l->budget->expired};
    const cover_node *nodes = l->configs.paths.nodes.items;
    int32_t *step_of = NEW_ZEROED(l->scope, int32_t, l->configs.paths.nodes.count), step_count = 1;
    for (int32_t i = 0; i < count; i++) {
        int32_t last = l->found.items[i].item;
        for (int32_t node = last; node != COVER_ROOT && !step_of[node]; node = nodes[node].parent) {
            step_of[node] = step_count++;
        }
        set->states[i] = (listed_config){l->found.items[i].key, step_of[last]};
    }
    set->steps = NEW(memory, route_step, set->step_count = step_count);
    for (int32_t node = 0; node < l->configs.paths.nodes.count; node++) {
        if (step_of[node]) {
            set->steps[step_of[node]] = (route_step){nodes[node].back, step_of[nodes[node].parent]};
        }
    }
    return set;
}

config_set *gcp_enumerate(const planner *p, budget *b, place goal, gcp_options order) {
    enumerator l = {.planner = p,
                    .budget = b,
                    .scope = scope_open(b->scope),
                    .home = p->to_home,
                    .order = order,
                    .bound_limit = planner_bound_limit(p, order.limit),
                    .shortest = INFINITY,
                    .wanted = order.pool};
    place real = p->space->radius > 0 ? mesh_locate(p->map->mesh, goal.at, NONE) : goal;
    config_cover_open(&l.configs, l.scope, p->space, p->map->mesh, real, goal);
    taut_tree_open(&l.tree, l.scope, b, p->space, &l.configs.paths, cover_origin(&l.configs.paths),
                   (vec){0, 0}, p->home);
    budget_set_deadline(b, order.deadline_ms);
    int64_t worth_finding = order.pool;
    if (order.list_up_to > order.pool && !budget_expired(b)) {
        if (is_listable(&l)) {
            worth_finding = l.wanted = 2 * order.list_up_to;
        } else if (!p->request.allow_self_crossing && order.pool < UNCOUNTED_STATES) {
            l.wanted = order.list_up_to < UNCOUNTED_STATES ? order.list_up_to : UNCOUNTED_STATES;
        }
    }
    bool was_hurried = b->expired;
    l.wanted = was_hurried ? 1 : l.wanted;
    budget_set_deadline(b, planner_grace_deadline(p));
    heap_push(l.scope, &l.open, -INFINITY, 0);
    search(&l, BASE_STEPS + worth_finding * STEPS_PER_STATE);
    if (!has_enough(&l) && !search_harder(&l) && l.found.count == 0) {
        planner_out_of_time(p, b->scope);
    }
    config_set *set = pack(&l);
    set->cut_short |= was_hurried;
    scope_close(l.scope);
    scope_detach(set->memory);
    return set;
}
