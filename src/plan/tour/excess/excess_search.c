#include "plan/tour/excess/excess_search.h"

#include "plan/core/rules.h"
#include "plan/cover/taut_tree.h"
#include "plan/search/leg_cable.h"
#include "plan/tour/excess/untethered_bound.h"

/* For each group of halves: a key is `slope` times the cost up to its goal, plus `offset`. */
typedef struct key_rule {
    double slope, offset;
    bool backwards;
} key_rule;

typedef struct leg_step {
    double cost;     /* from the end of the tour that the search began at */
    int32_t tangent; /* or AT_SOURCE, AT_TARGET */
    int32_t group;   /* that it is on the way to */
    lift from;       /* the step before, which has been walked; for AT_SOURCE the state itself */
    int32_t half;    /* that it extends */
} leg_step;

struct excess_search {
    scope *scope;
    cost_cache *cache;
    pools *pools;
    planner *planner;
    const tour *best;
    bool has_end, has_two_sides;
    untethered_bound plain[2];
    visibility view;
    place_links *exits; /* by set */
    half_tours *halves;
    ARRAY(key_rule) rules;
    table costs; /* the least so far, by group and lifted vertex or state */
    ARRAY(leg_step) steps;
    heap open[2];
    double frontiers[2]; /* every half with a lower key has been found, or is hopeless */
    int32_t taken[2];
};

static int32_t group_for(excess_search *e, int32_t set, int32_t stage, bool backwards) {
    int32_t group = half_group_for(e->halves, set, stage, backwards);
    if (group == e->rules.count) {
        key_rule rule = {1, 0, backwards};
        if (stage != 0) {
            rule.offset = untethered_rest(&e->plain[backwards], stage, set);
        }
        if (stage != 0 && e->has_end) {
            rule.slope = 2;
            rule.offset -= untethered_before(&e->plain[e->has_two_sides && !backwards], stage, set);
        }
        PUSH(e->scope, e->rules, rule);
    }
    return group;
}

static double key_of(const excess_search *e, const leg_step *s, double to_goal) {
    const key_rule *rule = &e->rules.items[s->group];
    return rule->slope * (s->cost + to_goal) + rule->offset;
}

/* A state of a shorter tour that has this key or more is already found from the other side. */
static double key_limit(const excess_search *e, const leg_step *s) {
    double length = e->best->length - LENGTH_NOISE;
    return e->has_two_sides ? 2 * length - e->frontiers[!e->rules.items[s->group].backwards]
                            : length;
}

static void push(excess_search *e, const leg_step *s, double key, int32_t index) {
    heap_push(e->scope, &e->open[e->rules.items[s->group].backwards], key, index);
}

static void queue(excess_search *e, leg_step s, double to_goal) {
    double key = key_of(e, &s, to_goal);
    if (key < key_limit(e, &s)) {
        push(e, &s, key, e->steps.count);
        PUSH(e->scope, e->steps, s);
    }
}

static void add_half(excess_search *e, int32_t group, lift state, half_tour half) {
    int32_t index = half_tours_add(e->halves, group, state, half), last = pools_last_set(e->pools);
    half_group here = e->halves->groups.items[group];
    bool is_ordered = e->pools->gtsp.ordered;
    int32_t first = is_ordered ? here.set + (here.backwards ? -1 : 1) : 1;
    for (int32_t set = first;
         state.node != NONE && set > 0 && set < last && (set == first || !is_ordered); set++) {
        int32_t after = untethered_visit(&e->plain[here.backwards], here.stage, set);
        if (after != NONE) {
            int32_t next = group_for(e, set, after, here.backwards);
            queue(e, (leg_step){half.cost, AT_SOURCE, next, state, index},
                  gtsp_bound(&e->pools->gtsp, here.set, set));
        }
    }
}

/* Notes the cost, and returns whether it is under the least so far plus `slack`. */
static bool is_cheapest(excess_search *e, const leg_step *s, int32_t number, double slack) {
    uint64_t key =
        (uint64_t)(s->group + 1) << 33 | (uint64_t)number << 1 | (s->tangent == AT_TARGET);
    const double *known = table_get(&e->costs, key);
    double least = known ? *known : INFINITY;
    if (s->cost < least) {
        table_put(e->scope, &e->costs, key, s->cost);
    }
    return s->cost < least + slack;
}

static goal_costs *costs_for(excess_search *e, int32_t group) {
    return cost_cache_get(e->cache, e->halves->groups.items[group].set);
}

static place goal_place(const excess_search *e, int32_t group) {
    return e->pools->goals[e->halves->groups.items[group].set - 1].place;
}

static void arrive(excess_search *e, const leg_step *s) {
    lift state =
        cover_advance_to_place(&e->planner->configs.paths, s->from, goal_place(e, s->group));
    if (is_cheapest(e, s, state.node, -COST_NOISE) && planner_admits(e->planner, state)) {
        add_half(e, s->group, state, (half_tour){s->cost, s->half});
    }
}

static void queue_arrival(excess_search *e, const leg_step *s, lift here) {
    double length = point_distance(here.at, goal_place(e, s->group).at);
    queue(e, (leg_step){s->cost + length, AT_TARGET, s->group, here, s->half}, 0);
}

static void set_out(excess_search *e, const leg_step *s) {
    planner *p = e->planner;
    place from = cover_place(&p->configs.paths, s->from);
    place_links *exits = &e->exits[e->halves->ends.items[s->half].set];
    if (!exits->links) {
        *exits = links_from_place(&e->view, p->space->graph, from, (vec){0, 0});
    }
    walker *w = &p->configs.paths.walker;
    if (walk_to_place(w, from, goal_place(e, s->group)) && !w->touched) {
        queue_arrival(e, s, s->from);
    }
    const cost_to_go *distances = goal_cost_to_go(p, costs_for(e, s->group), PATH_LENGTH);
    for (const tangent_link *l = exits->links; l < exits->links + exits->count; l++) {
        queue(e, (leg_step){s->cost + l->length, l->to, s->group, s->from, s->half},
              cost_to_go_bound(distances, l->to));
    }
}

/* For a link from a vertex where leg and cable have merged. A cable is no longer than its path,
 * which often saves asking. */
static bool cable_can_follow(excess_search *e, int32_t group, int32_t vertex,
                             const tangent_link *link, double to_goal) {
    config_cover *configs = &e->planner->configs;
    double path = configs->paths.nodes.items[vertex].distance + link->length + to_goal;
    return configs->root_length + path <= e->planner->limit ||
           leg_cable_can_fit(e->planner, costs_for(e, group),
                             config_cable_bound(configs, vertex) + link_weight(CABLE_BOUND, link),
                             link->to);
}

/* `merged` is the step's vertex if leg and cable share their last segment, or else NONE. */
static void expand(excess_search *e, const leg_step *s, lift here, int32_t merged,
                   const cost_to_go *distances) {
    tangent_graph *graph = e->planner->space->graph;
    if (cost_to_go_sees_target(distances, s->tangent) &&
        tangent_holds(s->tangent, s->from.at, here.at, distances->target.at)) {
        queue_arrival(e, s, here);
    }
    const link_list *list = tangent_links(graph, &e->view, &e->planner->budget, s->tangent);
    for (const tangent_link *l = list->links; l < list->links + list->count; l++) {
        if (!tangent_holds(s->tangent, s->from.at, here.at, tangent_point(graph->mesh, l->to))) {
            return; /* nor do the later ones, which turn less */
        }
        leg_step next = {s->cost + l->length, l->to, s->group, here, s->half};
        double to_goal = cost_to_go_bound(distances, l->to);
        if (key_of(e, &next, to_goal) < key_limit(e, s) &&
            (merged == NONE || cable_can_follow(e, s->group, merged, l, to_goal))) {
            queue(e, next, to_goal);
        }
    }
}

static void go_on(excess_search *e, const leg_step *s, const cost_to_go *distances) {
    planner *p = e->planner;
    cover *paths = &p->configs.paths;
    lift here = cover_advance(paths, s->from, tangent_point(p->space->mesh, s->tangent));
    int32_t vertex = cover_vertex_at(paths, here);
    /* Steps that tie all go on, since each allows other turns. */
    if (!is_cheapest(e, s, vertex, LENGTH_NOISE)) {
        return;
    }
    const cover_node *nodes = paths->nodes.items;
    if (vertex == COVER_ROOT || !point_equal(nodes[nodes[vertex].held_by].at, s->from.at)) {
        if (leg_may_pass(p, vertex)) {
            expand(e, s, here, NONE, distances);
        }
    } else if (cable_may_go_on(p, &p->configs, vertex, distances->target.at, 0)) {
        expand(e, s, here, vertex, distances);
    }
}

static void take_step(excess_search *e, bool backwards) {
    heap_entry top = heap_pop(&e->open[backwards]);
    leg_step s = e->steps.items[top.item];
    if (s.tangent == AT_SOURCE) {
        set_out(e, &s);
    } else if (s.tangent == AT_TARGET) {
        arrive(e, &s);
    } else {
        cost_to_go *distances = goal_cost_to_go(e->planner, costs_for(e, s.group), PATH_LENGTH);
        const key_rule *rule = &e->rules.items[s.group];
        double enough = (key_limit(e, &s) - rule->offset) / rule->slope - s.cost;
        double key = key_of(e, &s, cost_to_go_settle(distances, s.tangent, enough));
        if (key <= top.key + LENGTH_NOISE) {
            go_on(e, &s, distances);
        } else if (key < key_limit(e, &s)) {
            push(e, &s, key, top.item);
        }
    }
}

static bool is_same_state(lift a, lift b) {
    return a.node == b.node && point_equal(a.at, b.at);
}

excess_search *excess_search_open(half_tours *found, cost_cache *r, const tour *best) {
    scope *s = found->scope;
    pools *all = r->pools;
    planner *p = all->planner;
    excess_search *e = NEW(s, excess_search, 1);
    *e = (excess_search){.scope = s,
                         .cache = r,
                         .halves = found,
                         .pools = all,
                         .planner = p,
                         .best = best,
                         .has_end = !pools_is_open_end(all, END_NODE),
                         .view = {.scope = s, .mesh = p->space->mesh},
                         .exits = NEW_ZEROED(s, place_links, all->gtsp.count)};
    found->is_closed =
        e->has_end && !all->gtsp.ordered &&
        is_same_state(all->all.items[START_NODE].state, all->all.items[END_NODE].state);
    e->has_two_sides = e->has_end && !found->is_closed;
    for (int backwards = 0; backwards <= e->has_two_sides; backwards++) {
        e->plain[backwards] = untethered_open(s, all, backwards);
    }
    for (int32_t node = START_NODE; node <= (found->is_closed ? START_NODE : END_NODE); node++) {
        pool_node end = all->all.items[node];
        add_half(e, group_for(e, end.set, 0, node == END_NODE), end.state, (half_tour){0, NONE});
    }
    e->frontiers[0] = heap_least(&e->open[0]);
    e->frontiers[1] = heap_least(&e->open[1]);
    return e;
}

/* Each array may ask for as much again as it holds. */
static bool has_room(const excess_search *e) {
    int32_t nodes = e->planner->configs.paths.nodes.count;
    return e->steps.count < MAX_SEARCH_STEPS && nodes < MAX_COVER_NODES &&
           scope_bytes(e->scope) + 2 * sizeof(cover_node) * (size_t)nodes < scope_room(e->scope);
}

/* The work grows exponentially with each frontier, so their sum is cheapest at equal work. */
bool excess_search_advance(excess_search *e, int32_t steps) {
    planner *p = e->planner;
    for (; steps > 0; steps--) {
        if (excess_search_frontier(e) >= e->best->length - LENGTH_NOISE ||
            budget_tick(&p->budget) || !has_room(e)) {
            return false;
        }
        bool backwards = e->has_two_sides && e->taken[1] < e->taken[0];
        take_step(e, backwards);
        e->taken[backwards]++;
        e->frontiers[backwards] = greater(e->frontiers[backwards], heap_least(&e->open[backwards]));
    }
    return true;
}

double excess_search_frontier(const excess_search *e) {
    return lesser((e->frontiers[0] + e->frontiers[e->has_two_sides]) / 2, e->best->length);
}
