#include "plan/zones/zoned_leg.h"

#include "base/table.h"
#include "plan/core/rules.h"
#include "plan/cover/taut_tree.h"
#include "plan/search/tp_search.h"
#include "plan/zones/folding.h"
#include "plan/zones/tuning.h"

/* Of two equal keys the one further on comes first, or the countless ties on a lattice of pillars
 * would be tried side by side. Over the longest leg it stays far below ROUNDING. */
#define TIE_BREAK 1e-11

typedef struct leg_step {
    lift state; /* without a node until it has been walked */
    int32_t tangent, parent;
    double length, estimate; /* from the source; of the whole motion */
} leg_step;

typedef struct leg_search {
    planner *planner;
    scope *scope;
    lift target; /* without a node if any state will do */
    double limit, enough;
    wrapping most_wrap;
    goal_costs without_zones;
    cost_to_go *plain;  /* in the zones' space */
    int32_t *ancestors; /* of the target's node, by depth */
    visibility view;
    ARRAY(leg_step) steps;
    heap open;
    table shortest; /* by lifted tangent */
} leg_search;

static void queue(leg_search *r, int32_t index) {
    const leg_step *s = &r->steps.items[index];
    if (s->estimate < r->enough) {
        heap_push(r->scope, &r->open, s->estimate - TIE_BREAK * s->length, index);
    }
}

static void add_step(leg_search *r, int32_t parent, int32_t tangent, point at, double rest) {
    leg_step before = r->steps.items[parent];
    double length = before.length + point_distance(before.state.at, at);
    if (length + rest < r->enough) {
        PUSH(r->scope, r->steps,
             (leg_step){
                 {at, NONE}, tangent, parent, length, greater(before.estimate, length + rest)});
        queue(r, r->steps.count - 1);
    }
}

static void add_link(leg_search *r, int32_t parent, int32_t tangent) {
    add_step(r, parent, tangent, tangent_point(r->view.mesh, tangent),
             cost_to_go_bound(r->plain, tangent));
}

static void expand(leg_search *r, int32_t index) {
    leg_step here = r->steps.items[index];
    point previous = r->steps.items[here.parent].state.at, goal = r->plain->target.at;
    if (cost_to_go_sees_target(r->plain, here.tangent) &&
        tangent_holds(here.tangent, previous, here.state.at, goal)) {
        add_step(r, index, AT_TARGET, goal, 0);
    }
    const link_list *list =
        tangent_links(r->plain->graph, &r->view, r->plain->budget, here.tangent);
    for (const tangent_link *l = list->links;
         l < list->links + list->count &&
         tangent_holds(here.tangent, previous, here.state.at, tangent_point(r->view.mesh, l->to));
         l++) {
        add_link(r, index, l->to);
    }
}

static bool leads_to_target(const leg_search *r, int32_t from, int32_t to) {
    const cover_node *nodes = r->planner->configs.paths.nodes.items;
    int32_t child = from > to ? from : to, depth = nodes[child].depth;
    bool holds_target = depth <= nodes[r->target.node].depth && r->ancestors[depth] == child;
    return holds_target == (child == to);
}

/* The cover is a tree, so a path that crosses an edge away from the target comes back over it.
 * Going along the edge is shorter, unless a zone is in the way. */
static lift walk_on(leg_search *r, lift from, point to) {
    cover *c = &r->planner->configs.paths;
    const walker *w = &c->walker;
    if (!walk_to_point(&c->walker, cover_place(c, from), to)) {
        return (lift){to, NONE};
    }
    for (int32_t i = 0; i < w->entered.count; i++) {
        int32_t edge = w->entered.items[i], next = cover_enter(c, from.node, edge);
        point a = mesh_origin(w->mesh, edge), b = mesh_destination(w->mesh, edge);
        if (r->ancestors && !leads_to_target(r, from.node, next) &&
            segments_cross(from.at, to, a, b) && !keep_out_is_near(r->planner->zones, a, b)) {
            return (lift){to, NONE};
        }
        from.node = next;
    }
    return (lift){to, from.node};
}

/* Between two corners of zones the motion is a shortest one among the walls. So the tips of a
 * disc's arcs there may be a little over the limit, and are trimmed later. */
static bool may_pass(const leg_search *r, lift state, int32_t vertex) {
    planner *p = r->planner;
    config_cover *c = &p->configs;
    if (r->limit == INFINITY) {
        return true;
    }
    if (planner_limits_wrap(p) && !wrapping_is_within(config_wrapping(c, state, 0), r->most_wrap)) {
        return false;
    }
    if (vertex != NONE && config_cover_is_disc(c)) {
        return config_cable_bound(c, vertex) <=
               config_bound_limit(c, r->limit) + convexity_slack(p->space);
    }
    return config_paid_out(c, state) <= r->limit;
}

/* Whether this is the shortest way so far to its tangent, on its sheet. */
static bool is_shortest(leg_search *r, const leg_step *s, int32_t vertex) {
    uint64_t key = pair_key(s->tangent, vertex == NONE ? s->state.node : vertex);
    const double *known = table_get(&r->shortest, key);
    if (known && *known <= s->length + LENGTH_NOISE) {
        return false;
    }
    table_put(r->scope, &r->shortest, key, s->length);
    return true;
}

/* What is left if the zones are ignored, and the cable is not. */
static double rest_without_zones(leg_search *r, lift state) {
    planner *p = r->planner;
    if (r->target.node != NONE) {
        return funnel_shorten(&p->funnel, &p->configs.paths, state, r->target, NULL);
    }
    return r->shortest.count > UNGUIDED_CORNERS && planner_admits(p, state)
               ? tp_search(p, state, &r->without_zones, GUIDE_STEPS).bound
               : 0;
}

/* A step is queued on a quick estimate, and again once it has been walked. */
static void walk_step(leg_search *r, int32_t index) {
    const cover *c = &r->planner->configs.paths;
    leg_step *s = &r->steps.items[index];
    s->state = walk_on(r, r->steps.items[s->parent].state, s->state.at);
    if (s->state.node == NONE) {
        return;
    }
    bool is_on_wall = mesh_edge_leaving(c->walker.mesh, cover_place(c, s->state)) != NONE;
    int32_t vertex = is_on_wall ? cover_vertex_at(c, s->state) : NONE;
    if (is_shortest(r, s, vertex) && may_pass(r, s->state, vertex)) {
        s->estimate = greater(s->estimate, s->length + rest_without_zones(r, s->state));
        queue(r, index);
    }
}

/* Returns false, and queues the step again, if the plain way on is longer than was known. */
static bool keeps_estimate(leg_search *r, int32_t index) {
    leg_step *s = &r->steps.items[index];
    double enough = lesser(GROW_AHEAD * s->estimate, r->enough) - s->length;
    double estimate = s->length + cost_to_go_settle(r->plain, s->tangent, enough);
    if (estimate <= s->estimate + LENGTH_NOISE) {
        return true;
    }
    s->estimate = estimate;
    queue(r, index);
    return false;
}

static bool arrives(leg_search *r, leg_step *s) {
    planner *p = r->planner;
    s->state = cover_move_to_place(&p->configs.paths, r->steps.items[s->parent].state,
                                   r->without_zones.place);
    return r->target.node != NONE ? s->state.node == r->target.node : planner_admits(p, s->state);
}

static void leave_source(leg_search *r, place source) {
    walker w = {.scope = r->scope, .mesh = r->view.mesh};
    if (walk_to_place(&w, source, r->plain->target)) {
        add_step(r, 0, AT_TARGET, r->plain->target.at, 0);
    }
    visible_from_place(&r->view, source);
    for (int32_t i = 0; i < r->view.seen.count; i++) {
        add_link(r, 0, r->view.seen.items[i]);
    }
}

/* Returns the last step, or NONE; it may then be called again with more steps. A given target is
 * sought whatever the time, so that a leg which was found once is found again. */
static int32_t search(leg_search *r, int32_t max_steps) {
    planner *p = r->planner;
    bool is_open = r->target.node == NONE;
    while (r->open.count > 0 && r->steps.count < max_steps &&
           !(budget_tick(&p->budget) && is_open)) {
        int32_t index = heap_pop(&r->open).item;
        leg_step *s = &r->steps.items[index];
        if (s->tangent == AT_TARGET) {
            if (arrives(r, s)) {
                return index;
            }
        } else if (s->state.node != NONE) {
            expand(r, index);
        } else if (!is_open || keeps_estimate(r, index)) {
            walk_step(r, index);
        }
    }
    return NONE;
}

static void append_steps(const leg_search *r, int32_t last, point_list *path) {
    int32_t first = path->count;
    for (int32_t i = last; i != 0; i = r->steps.items[i].parent) {
        PUSH(r->planner->scope, *path, r->steps.items[i].state.at);
    }
    for (int32_t i = first, k = path->count - 1; i < k; i++, k--) {
        point moved = path->items[i];
        path->items[i] = path->items[k];
        path->items[k] = moved;
    }
}

static void list_ancestors(leg_search *r) {
    const cover_node *nodes = r->planner->configs.paths.nodes.items;
    r->ancestors = NEW(r->scope, int32_t, nodes[r->target.node].depth + 1);
    for (int32_t node = r->target.node; node != NONE; node = nodes[node].parent) {
        r->ancestors[nodes[node].depth] = node;
    }
}

static bool is_barred(const leg_search *r, lift from, place source, place target) {
    planner *p = r->planner;
    return r->target.node != NONE &&
           !folding_joins(folding_of(p), &p->configs.paths, (lift[]){from, r->target},
                          (int32_t[]){source.triangle, target.triangle});
}

/* The caller has set the planner, the target, the limit and `enough`. */
static zoned_leg find_leg(leg_search *r, lift from, place goal, int32_t max_steps,
                          point_list *path) {
    planner *p = r->planner;
    const keep_out *k = p->zones;
    zoned_leg found = {{goal.at, NONE}, INFINITY, INFINITY};
    place source = keep_out_place(k, p->scope, cover_place(&p->configs.paths, from));
    place target = keep_out_place(k, p->scope, goal);
    const int32_t *components = k->space->mesh->components;
    if (source.triangle == NONE || target.triangle == NONE ||
        components[source.triangle] != components[target.triangle] ||
        (p->aids.folding && is_barred(r, from, source, target))) {
        return found;
    }
    r->most_wrap = wrapping_worst(p->most_wrap, config_wrapping(&p->configs, from, 0));
    if (r->target.node != NONE) {
        r->most_wrap = wrapping_worst(r->most_wrap, config_wrapping(&p->configs, r->target, 0));
    }
    int32_t nodes = p->configs.paths.nodes.count;
    r->scope = scope_open(p->scope);
    r->view = (visibility){.scope = r->scope, .mesh = k->space->mesh};
    r->without_zones = (goal_costs){.scope = r->scope, .place = goal};
    r->plain = cost_to_go_open(r->scope, &p->budget, k->space, target,
                               (cost_options){PATH_LENGTH, {0, 0}, &from.at});
    if (r->target.node != NONE) {
        list_ancestors(r);
    }
    PUSH(r->scope, r->steps, (leg_step){from, AT_SOURCE, NONE, 0, 0});
    leave_source(r, source);
    int32_t last = search(r, max_steps < UNFOLDED_STEPS ? max_steps : UNFOLDED_STEPS);
    if (last == NONE && r->open.count > 0 && max_steps > UNFOLDED_STEPS) {
        r->open.count = is_barred(r, from, source, target) ? 0 : r->open.count;
        last = search(r, max_steps);
    }
    found.bound = lesser(heap_least(&r->open), r->enough);
    if (last != NONE) {
        found.end = r->steps.items[last].state;
        found.bound = found.length = r->steps.items[last].length;
    }
    if (last != NONE && path) {
        append_steps(r, last, path);
    }
    if (last == NONE || r->target.node != NONE) {
        config_cover_truncate(&p->configs, nodes);
    }
    scope_close(r->scope);
    budget_expired(&p->budget);
    return found;
}

zoned_leg zoned_leg_between(planner *p, lift from, lift to, double limit, int32_t max_steps,
                            point_list *path) {
    config_cover *c = &p->configs;
    point_list own = {0}, *taut = path ? path : &own;
    int32_t first = taut->count;
    double length = funnel_shorten(&p->funnel, &c->paths, from, to, taut);
    bool is_free = !p->zones || taut->count == first ||
                   keep_out_allows(p->zones, p->scope, cover_place(&c->paths, from),
                                   taut->items + first, taut->count - first);
    scope_free(p->scope, own.items);
    if (is_free) {
        return (zoned_leg){to, length, length};
    }
    taut->count = first;
    limit = greater(limit, greater(config_paid_out(c, from), config_paid_out(c, to)));
    leg_search r = {p, .target = to, .limit = limit, .enough = INFINITY};
    return find_leg(&r, from, cover_place(&c->paths, to), max_steps, path);
}

double zoned_leg_on_any_sheet(planner *p, lift from, lift to, point_list *path) {
    int32_t steps = p->budget.expired ? 0 : ANNEALED_LEG_STEPS;
    double length = zoned_leg_between(p, from, to, INFINITY, steps, path).length;
    return length < INFINITY ? length : planner_shorten(p, from, to) + BARRED_LEG * LATTICE_LIMIT;
}

zoned_leg zoned_leg_to_goal(planner *p, lift from, place goal, double enough, int32_t max_steps) {
    leg_search r = {p, .target = {goal.at, NONE}, .enough = enough,
                    .limit = greater(p->limit, config_paid_out(&p->configs, from))};
    return find_leg(&r, from, goal, max_steps, NULL);
}
