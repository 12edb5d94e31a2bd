#include "plan/search/tp_search.h"

#include "plan/core/rules.h"
#include "plan/cover/taut_tree.h"
#include "plan/search/leg_cable.h"
#include "plan/search/wrap_labels.h"

typedef struct tp_searcher {
    planner *planner;
    scope *scope;
    goal_costs *goal;
    cost_to_go *distances;
    lift start;
    taut_tree tree;
    heap open, postponed;
    tp_leg best;
    int32_t max_nodes;
    double bound_limit;  /* of CABLE_BOUND at the goal */
    wrap_labels *labels; /* of merged steps, under a rule on wrap */
    double beaten_up_to; /* at the step in hand */
    double least_beaten; /* the least key of a step that lost a link to another */
} tp_searcher;

static bool consider(tp_searcher *s, lift end, double length) {
    if (length >= s->best.length - LENGTH_NOISE || !planner_admits(s->planner, end)) {
        return false;
    }
    s->best.end = end;
    s->best.length = length;
    return true;
}

static bool is_ruled_out(void *searcher, const step *from, const tangent_link *link) {
    tp_searcher *s = searcher;
    point to = tangent_point(s->tree.graph->mesh, link->to);
    return !leg_may_come_to(s->planner, to) ||
           (s->labels && wrap_labels_beat(s->labels, from->tangent, s->beaten_up_to, to)) ||
           (from->merged &&
            !leg_cable_can_fit(s->planner, s->goal, from->cable + link_weight(CABLE_BOUND, link),
                               link->to));
}

static void expand(tp_searcher *s, int32_t index, heap *queue) {
    expansion e = {s->distances, queue, 0, s->best.length - LENGTH_NOISE, is_ruled_out, s, NULL};
    taut_tree_expand(&s->tree, index, &e);
}

static bool is_hopeless(tp_searcher *s, int32_t index) {
    config_cover *r = &s->planner->configs;
    return !planner_limits_only_length(s->planner) &&
           !cable_may_go_on(s->planner, r,
                            cover_vertex_at(&r->paths, taut_tree_lift(&s->tree, index)),
                            s->goal->place.at, 0);
}

/* Tries the shortest way on and the one with the least cable. What they leave open is postponed. */
static void finish_merged(tp_searcher *s, int32_t index, int32_t vertex, double key) {
    planner *p = s->planner;
    lift here = taut_tree_lift(&s->tree, index);
    step *merged = &s->tree.steps.items[index];
    double longest_cable = p->configs.paths.nodes.items[vertex].distance + key - merged->length +
                           p->configs.root_length;
    merged->merged = true;
    merged->cable = config_cable_bound(&p->configs, vertex);
    if ((longest_cable > p->limit &&
         !leg_cable_can_fit(p, s->goal, merged->cable, merged->tangent)) ||
        is_hopeless(s, index) ||
        consider(s, cost_to_go_follow(&p->configs.paths, here, s->distances, merged->tangent),
                 key)) {
        return;
    }
    const cost_to_go *cables = s->goal->by_measure[CABLE_BOUND];
    if (cables && cost_to_go_is_exact(cables, merged->tangent)) {
        lift least_cable = cost_to_go_follow(&p->configs.paths, here, cables, merged->tangent);
        if (least_cable.node != NONE) {
            consider(s, least_cable, planner_shorten(p, s->start, least_cable));
        }
    }
    heap_push(s->scope, &s->postponed, key, index);
}

static void expand_merged(tp_searcher *s, int32_t index, double key, heap *queue) {
    if (s->labels) {
        const step *here = &s->tree.steps.items[index];
        config_cover *r = &s->planner->configs;
        lift cable =
            config_vertex_cable(r, cover_vertex_at(&r->paths, taut_tree_lift(&s->tree, index)));
        s->beaten_up_to = wrap_labels_pass(s->labels, here->tangent, cable, here->length);
        s->least_beaten = lesser(s->least_beaten, s->beaten_up_to > -INFINITY ? key : INFINITY);
    }
    if (!s->labels || s->beaten_up_to < INFINITY) {
        expand(s, index, queue);
    }
}

static void visit_step(tp_searcher *s, heap *queue) {
    planner *p = s->planner;
    heap_entry top = heap_pop(queue);
    step here = s->tree.steps.items[top.item];
    if (here.tangent == AT_TARGET) {
        if (!here.merged || here.cable <= s->bound_limit) {
            consider(s, taut_tree_lift(&s->tree, top.item), here.length);
        }
        return;
    }
    double enough = lesser(GROW_AHEAD * top.key, s->best.length);
    double key = here.length + cost_to_go_settle(s->distances, here.tangent, enough - here.length);
    if (!cost_to_go_is_exact(s->distances, here.tangent) ||
        key > heap_least(queue) + LENGTH_NOISE) {
        if (key < s->best.length) {
            heap_push(s->scope, queue, key, top.item);
        }
    } else if (here.merged) {
        if (!is_hopeless(s, top.item)) {
            expand_merged(s, top.item, key, queue);
        }
    } else {
        int32_t vertex = cover_vertex_at(&p->configs.paths, taut_tree_lift(&s->tree, top.item));
        if (taut_tree_merges(&s->tree, top.item)) {
            finish_merged(s, top.item, vertex, key);
        } else if (leg_may_pass(p, vertex)) {
            expand(s, top.item, queue);
        }
    }
}

/* Returns the least key that is left. */
static double run(tp_searcher *s, heap *queue, int32_t max_steps) {
    planner *p = s->planner;
    while (queue->count > 0 && heap_least(queue) < s->best.length - LENGTH_NOISE &&
           !budget_tick(&p->budget) && s->tree.steps.count < max_steps &&
           p->configs.paths.nodes.count < s->max_nodes) {
        visit_step(s, queue);
    }
    return heap_least(queue);
}

/* Labels keep the work polynomial. Where they prove nothing, a search without them tries to. */
static double run_within_wrap(tp_searcher *s, int32_t max_steps) {
    planner *p = s->planner;
    heap again = {0};
    APPEND(s->scope, again, s->postponed);
    s->labels = wrap_labels_open(s->scope, &p->configs, p->most_wrap);
    s->least_beaten = INFINITY;
    double bound = run(s, &s->postponed, max_steps);
    s->labels = NULL;
    if (wrap_labels_are_exact(p) || s->least_beaten >= s->best.length - LENGTH_NOISE) {
        return bound;
    }
    double steps = lesser(max_steps, (double)s->tree.steps.count + WRAP_PROOF_STEPS);
    return greater(lesser(bound, s->least_beaten), run(s, &again, (int32_t)steps));
}

tp_leg tp_search(planner *p, lift from, goal_costs *to, int32_t max_steps) {
    tp_searcher s = {.planner = p,
                     .goal = to,
                     .distances = goal_cost_to_go(p, to, PATH_LENGTH),
                     .scope = scope_open(p->scope),
                     .start = from,
                     .best = {{to->place.at, NONE}, INFINITY, INFINITY},
                     .bound_limit = config_bound_limit(&p->configs, p->limit)};
    taut_tree_open(&s.tree, s.scope, &p->budget, p->space, &p->configs.paths, from, (vec){0, 0},
                   to->place);
    s.max_nodes = p->configs.paths.nodes.count + 2 * max_steps;
    if (leg_may_come_to(p, to->place.at)) {
        expand(&s, 0, &s.open);
    }
    double unmerged = run(&s, &s.open, max_steps);
    double merged =
        planner_limits_wrap(p) ? run_within_wrap(&s, max_steps) : run(&s, &s.postponed, max_steps);
    s.best.bound = lesser(s.best.length, lesser(unmerged, merged));
    scope_close(s.scope);
    return s.best;
}
