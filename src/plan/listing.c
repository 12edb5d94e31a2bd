#include "plan/listing.h"

#include "base/table.h"
#include "geometry/locate.h"
#include "plan/thrifty_search.h"

/* Bounds on work and memory that do not depend on the clock, so that a set is reproducible. */
enum { STEPS_PER_STATE = 400, BASE_STEPS = 30000, MAX_STEPS = 3000000, MAX_COVER_NODES = 2000000 };
/* Counting cannot tell which cables cross themselves, so this many are simply tried. */
enum { UNCOUNTED_STATES = 512 };

typedef struct lister {
    const planner *planner;
    budget *budget;
    scope *scope;
    const field *home;
    listing_order order;
    double bound_limit;
    rig rig;
    taut_tree tree;
    heap open;
    heap longest_kept;       /* by negated cable */
    ARRAY(heap_entry) found; /* cable and node */
    int32_t wanted;
    table found_nodes;
    double shortest;
} lister;

/* Counts depth first without laying any cable, which is fast enough to give up early. */
static bool is_listable(lister *l) {
    typedef struct {
        int32_t tangent;
        spot previous;
        double cable;
    } branch;
    ARRAY(branch) stack = {0};
    const mesh *m = l->planner->space->mesh;
    int64_t states = 1,
            steps_left = BASE_STEPS + (int64_t)l->order.list_up_to * STEPS_PER_STATE / 4;
    branch here = {AT_SOURCE, l->tree.steps.items[0].at, 0};
    spot at = here.previous;
    for (link_span links = taut_tree_links(&l->tree, 0);;) {
        for (const tangent_link *next = links.begin; next != links.end; next++) {
            double cable = here.cable + next->length - next->saving;
            if (cable + field_bound(l->home, next->to) <= l->bound_limit) {
                PUSH(l->scope, stack, (branch){next->to, at, cable});
            }
        }
        if (stack.count == 0 || states > l->order.list_up_to || --steps_left < 0 ||
            budget_tick(l->budget)) {
            return stack.count == 0;
        }
        here = stack.items[--stack.count];
        at = tangent_spot(m, here.tangent);
        links = taut_links_after(&l->tree, here.tangent, here.previous);
        states += field_sees_target(l->home, here.tangent) &&
                  tangent_holds(here.tangent, here.previous, at, l->home->target.at) &&
                  here.cable + spot_distance(at, l->home->target.at) <= l->bound_limit;
    }
}

/* The cable above which a state would not be among those wanted. */
static double longest_of_interest(const lister *l) {
    return l->longest_kept.count < l->wanted ? l->order.limit : -heap_least(&l->longest_kept);
}

static void keep(lister *l, double cable) {
    heap_push(l->scope, &l->longest_kept, -cable, 0);
    if (l->longest_kept.count > l->wanted) {
        heap_pop(&l->longest_kept);
    }
}

static double lay_cable(void *context, lift state) {
    lister *l = context;
    lift cable = rig_cable(&l->rig, state);
    if (rig_is_disc(&l->rig)) {
        cable = sure_move_to_place(l->rig.cables, cable, l->planner->anchor);
    }
    double length = cover_distance(l->rig.cables, cable);
    if (length <= l->order.limit && !table_get(&l->found_nodes, (uint64_t)state.node + 1) &&
        (l->planner->request.allow_self_crossing ||
         !rig_cable_crosses_itself(&l->rig, l->budget, cable))) {
        PUSH(l->scope, l->found, (heap_entry){length, state.node});
        table_put(l->scope, &l->found_nodes, (uint64_t)state.node + 1, 0);
        l->shortest = lesser(l->shortest, length);
        keep(l, length);
        budget_set_deadline(l->budget, l->order.deadline_ms);
    }
    return longest_of_interest(l);
}

static bool is_tangled(lister *l, int32_t index) {
    const planner *p = l->planner;
    return !p->request.allow_self_crossing && index != 0 &&
           rig_is_tangled(&l->rig, cover_vertex_at(&l->rig.paths, taut_tree_lift(&l->tree, index)),
                          p->home.at, spot_distance(p->home.at, p->anchor.at));
}

static bool is_exhausted(lister *l, int64_t steps) {
    return budget_tick(l->budget) ||
           l->tree.steps.count > (steps < MAX_STEPS ? steps : MAX_STEPS) ||
           l->rig.paths.nodes.count + l->rig.cables->nodes.count > MAX_COVER_NODES;
}

/* A lower bound on the cables that the search has not come to. */
static double unlisted_from(const lister *l) {
    return heap_least(&l->open) - planner_bound_limit(l->planner, 0);
}

static bool has_enough(const lister *l) {
    return l->open.count == 0 || (l->found.count >= l->wanted &&
                                  unlisted_from(l) >= longest_of_interest(l) - LENGTH_NOISE);
}

/* May be called again, with more steps. */
static void search(lister *l, int64_t steps) {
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

static void want(lister *l, int32_t count) {
    l->wanted = count;
    l->longest_kept.count = 0;
    for (int32_t i = 0; i < l->found.count; i++) {
        keep(l, l->found.items[i].key);
    }
}

/* For when the first search was not enough. Returns false if this is cut short too. */
static bool search_harder(lister *l) {
    bool needs_more = l->order.pool_is_a_must && l->order.pool > 1, is_finished = true;
    if (rig_is_disc(&l->rig) && l->shortest > unlisted_from(l)) {
        want(l, 1);
        is_finished = thrifty_search(
            l->budget, &l->rig,
            (thrifty_order){l->home, THRIFTY_RIVALS, longest_of_interest(l), lay_cable, l});
    } else if (l->found.count == 0) {
        search(l, MAX_STEPS);
        is_finished = has_enough(l);
    }
    if (needs_more && l->found.count > 0) {
        want(l, l->order.pool);
        if (rig_is_disc(&l->rig) && l->planner->request.allow_self_crossing && !has_enough(l)) {
            thrifty_search(
                l->budget, &l->rig,
                (thrifty_order){l->home, l->wanted, longest_of_interest(l), lay_cable, l});
        }
        if (l->found.count < l->wanted) {
            search(l, MAX_STEPS);
        }
    }
    return is_finished;
}

static state_set *pack(lister *l) {
    scope *memory = scope_open(l->budget->scope);
    int32_t count = l->found.count;
    state_set *set = NEW(memory, state_set, 1);
    *set = (state_set){.memory = memory,
                       .goal = l->rig.paths.root.at,
                       .states = NEW(memory, listed_state, count),
                       .count = count,
                       .unlisted_from = count ? unlisted_from(l) : INFINITY,
                       .pool = l->order.pool,
                       .looked_for = l->order.list_up_to,
                       .cut_short = l->budget->expired};
    const cover_node *nodes = l->rig.paths.nodes.items;
    int32_t *crumb_of = NEW_ZEROED(l->scope, int32_t, l->rig.paths.nodes.count), crumb_count = 1;
    for (int32_t i = 0; i < count; i++) {
        int32_t last = l->found.items[i].item;
        for (int32_t node = last; node != COVER_ROOT && !crumb_of[node];
             node = nodes[node].parent) {
            crumb_of[node] = crumb_count++;
        }
        set->states[i] = (listed_state){l->found.items[i].key, crumb_of[last]};
    }
    set->crumbs = NEW(memory, crumb, set->crumb_count = crumb_count);
    for (int32_t node = 0; node < l->rig.paths.nodes.count; node++) {
        if (crumb_of[node]) {
            set->crumbs[crumb_of[node]] = (crumb){nodes[node].back, crumb_of[nodes[node].parent]};
        }
    }
    return set;
}

state_set *list_states(const planner *p, budget *b, place goal, listing_order order) {
    lister l = {.planner = p,
                .budget = b,
                .scope = scope_open(b->scope),
                .home = p->home_field,
                .order = order,
                .bound_limit = planner_bound_limit(p, order.limit),
                .shortest = INFINITY,
                .wanted = order.pool};
    place real = p->space->radius > 0 ? mesh_locate(p->map->mesh, goal.at, NONE) : goal;
    rig_open(&l.rig, l.scope, p->space, p->map->mesh, real, goal);
    taut_tree_open(&l.tree, l.scope, b, p->space, &l.rig.paths, cover_origin(&l.rig.paths),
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
    state_set *set = pack(&l);
    set->cut_short |= was_hurried;
    scope_close(l.scope);
    scope_detach(set->memory);
    return set;
}
