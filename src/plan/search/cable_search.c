#include "plan/search/cable_search.h"

cable_search *cable_search_open(scope *s, const planner *p, budget *b, place goal) {
    cable_search *search = NEW(s, cable_search, 1);
    *search = (cable_search){.scope = s, .budget = b, .rules = *p};
    config_cover_open_like(&search->configs, s, &p->configs);
    const point *focus = config_cover_is_disc(&p->configs) ? NULL : &p->home.at;
    search->to_goal =
        cost_to_go_open(s, b, p->space, goal, (cost_options){CABLE_BOUND, {0, 0}, focus});
    return search;
}

static bool is_beaten(void *search, const step *from, const tangent_link *link) {
    const cable_search *s = search;
    return s->beaten_up_to > -INFINITY &&
           wrap_labels_beat(s->labels, from->tangent, s->beaten_up_to,
                            tangent_point(s->tree.graph->mesh, link->to));
}

static double key_limit(const cable_search *s) {
    return config_bound_limit(&s->configs, s->rules.limit);
}

static void expand(cable_search *s, int32_t index) {
    expansion e = {s->to_goal, &s->open, -INFINITY, key_limit(s), is_beaten, s, NULL};
    taut_tree_expand(&s->tree, index, &e);
}

void cable_search_begin(cable_search *s, bool with_labels) {
    config_cover *c = &s->configs;
    if (s->run) {
        scope_close(s->run);
    }
    s->run = scope_open(s->scope);
    s->open = (heap){0};
    s->labels = with_labels ? wrap_labels_open(s->run, c, s->rules.most_wrap) : NULL;
    s->beaten_up_to = -INFINITY;
    s->least_beaten = INFINITY;
    taut_tree_open(&s->tree, s->run, s->budget, c->space, &c->paths, cover_origin(&c->paths),
                   c->root_offset, s->to_goal->target);
    expand(s, 0);
}

static void visit_tangent(cable_search *s, heap_entry top) {
    config_cover *c = &s->configs;
    step here = s->tree.steps.items[top.item];
    double enough = lesser(GROW_AHEAD * top.key + c->space->thickness, key_limit(s));
    double key = here.cable + cost_to_go_settle(s->to_goal, here.tangent, enough - here.cable);
    if (key > key_limit(s)) {
        return;
    }
    if (key > greater(top.key, heap_least(&s->open)) + LENGTH_NOISE) {
        heap_push(s->run, &s->open, key, top.item);
        return;
    }
    int32_t vertex = cover_vertex_at(&c->paths, taut_tree_lift(&s->tree, top.item));
    if (!cable_may_go_on(&s->rules, c, vertex, s->tree.target.at, 0)) {
        return;
    }
    if (s->labels) {
        s->beaten_up_to =
            wrap_labels_pass(s->labels, here.tangent, config_vertex_cable(c, vertex), 0);
        s->least_beaten = lesser(s->least_beaten, s->beaten_up_to > -INFINITY ? key : INFINITY);
    }
    if (s->beaten_up_to < INFINITY) {
        expand(s, top.item);
    }
}

static bool is_exhausted(cable_search *s, int64_t max_steps) {
    return budget_tick(s->budget) || s->tree.steps.count > max_steps ||
           s->configs.paths.nodes.count + s->configs.cables->nodes.count > MAX_COVER_NODES;
}

lift cable_search_next(cable_search *s, double enough, int64_t max_steps) {
    while (s->open.count > 0 && cable_search_frontier(s) < enough - LENGTH_NOISE &&
           !is_exhausted(s, max_steps)) {
        heap_entry top = heap_pop(&s->open);
        if (s->tree.steps.items[top.item].tangent != AT_TARGET) {
            visit_tangent(s, top);
            continue;
        }
        lift state = taut_tree_lift(&s->tree, top.item);
        if (rules_admit(&s->rules, &s->configs, s->budget, state)) {
            return state;
        }
    }
    return (lift){s->tree.target.at, NONE};
}

double cable_search_frontier(const cable_search *s) {
    return heap_least(&s->open) - config_bound_limit(&s->configs, 0);
}

double cable_search_unlisted_from(const cable_search *s) {
    return lesser(heap_least(&s->open), s->least_beaten) - config_bound_limit(&s->configs, 0);
}
