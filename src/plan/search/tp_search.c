/* A* over the robot's taut paths, with the cable carried along.
 *
 * Once path and cable share a segment they coincide for good, and the plain shortest way on is
 * best for both: it fits, or for a point robot nothing does. Only corners in sight of the first
 * cable are left to search, so the work is polynomial. A disc's cable is a little shorter than its
 * path, and crossings may be forbidden; merged paths that this leaves open are postponed, and
 * searched in full once a valid plan is in hand. */
#include "plan/search/tp_search.h"

#include "plan/cover/taut_tree.h"

typedef struct tp_searcher {
    planner *planner;
    scope *scope;
    goal_costs *goal;
    cost_to_go *distances;
    lift start;
    taut_tree tree;
    heap open, postponed;
    tp_leg best;
    double bound_limit;
} tp_searcher;

cost_to_go *goal_cost_to_go(planner *p, goal_costs *b, cost_measure measure) {
    measure = config_cover_is_disc(&p->configs) ? measure : PATH_LENGTH;
    if (!b->fields[measure]) {
        b->fields[measure] = cost_to_go_open(
            b->scope, &p->budget, p->space, b->place,
            (cost_options){measure, {0, 0}, measure == PATH_LENGTH ? b->focus : NULL});
    }
    return b->fields[measure];
}

static bool consider(tp_searcher *s, lift end, double length) {
    if (length >= s->best.length - LENGTH_NOISE || !planner_admits(s->planner, end)) {
        return false;
    }
    s->best.end = end;
    s->best.length = length;
    return true;
}

static bool cable_can_fit(tp_searcher *s, double cable, int32_t tangent) {
    cost_to_go *cables = goal_cost_to_go(s->planner, s->goal, CABLE_BOUND);
    return cable + cost_to_go_settle(cables, tangent, s->bound_limit - cable) <= s->bound_limit;
}

static void expand(tp_searcher *s, int32_t index, heap *queue) {
    int32_t arrival = taut_tree_arrive(&s->tree, index, s->distances);
    if (arrival != NONE) {
        heap_push(s->scope, queue, s->tree.steps.items[arrival].length, arrival);
    }
    step here = s->tree.steps.items[index];
    link_span links = taut_tree_links(&s->tree, index);
    for (const tangent_link *l = links.begin; l != links.end; l++) {
        double key = here.length + l->length + cost_to_go_bound(s->distances, l->to);
        if (key < s->best.length - LENGTH_NOISE &&
            (!here.merged || cable_can_fit(s, here.cable + l->length - l->saving, l->to))) {
            heap_push(s->scope, queue, key, taut_tree_extend(&s->tree, index, l));
        }
    }
}

static bool is_tangled(tp_searcher *s, int32_t index) {
    config_cover *r = &s->planner->configs;
    return !s->planner->request.allow_self_crossing &&
           config_must_cross(r, cover_vertex_at(&r->paths, taut_tree_lift(&s->tree, index)),
                             s->goal->place.at, 0);
}

static void finish_merged(tp_searcher *s, int32_t index, int32_t vertex, double key) {
    planner *p = s->planner;
    lift here = taut_tree_lift(&s->tree, index);
    step *merged = &s->tree.steps.items[index];
    double longest_cable = p->configs.paths.nodes.items[vertex].distance + key - merged->length +
                           point_distance(p->anchor.at, p->home.at);
    merged->merged = true;
    merged->cable = config_cable_bound(&p->configs, vertex);
    if ((longest_cable > p->limit && !cable_can_fit(s, merged->cable, merged->tangent)) ||
        is_tangled(s, index) ||
        consider(s, cost_to_go_follow(&p->configs.paths, here, s->distances, merged->tangent),
                 key)) {
        return;
    }
    const cost_to_go *cables = s->goal->fields[CABLE_BOUND];
    if (cables && cost_to_go_is_exact(cables, merged->tangent)) {
        lift thrifty = cost_to_go_follow(&p->configs.paths, here, cables, merged->tangent);
        if (thrifty.node != NONE) {
            consider(s, thrifty, planner_shorten(p, s->start, thrifty));
        }
    }
    heap_push(s->scope, &s->postponed, key, index);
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
    /* A little beyond the next key, so that two steps do not take turns growing the field. */
    double enough = lesser(1.02 * lesser(heap_least(queue), 1.5 * top.key), s->best.length);
    double key = here.length + cost_to_go_settle(s->distances, here.tangent, enough - here.length);
    if (!cost_to_go_is_exact(s->distances, here.tangent) ||
        key > heap_least(queue) + LENGTH_NOISE) {
        if (key < s->best.length) {
            heap_push(s->scope, queue, key, top.item);
        }
    } else if (here.merged) {
        if (!is_tangled(s, top.item)) {
            expand(s, top.item, queue);
        }
    } else {
        int32_t vertex = cover_vertex_at(&p->configs.paths, taut_tree_lift(&s->tree, top.item));
        if (taut_tree_merges(&s->tree, top.item)) {
            finish_merged(s, top.item, vertex, key);
        } else if (p->configs.paths.nodes.items[vertex].distance <= s->bound_limit ||
                   config_cable_bound(&p->configs, vertex) <=
                       s->bound_limit + 3 * p->space->thickness) {
            /* No point on a shortest leg needs more cable than the leg's ends. */
            expand(s, top.item, queue);
        }
    }
}

tp_leg tp_search(planner *p, lift from, goal_costs *to, int32_t max_steps) {
    tp_searcher s = {.planner = p,
                     .goal = to,
                     .distances = goal_cost_to_go(p, to, PATH_LENGTH),
                     .scope = scope_open(p->scope),
                     .start = from,
                     .best = {{to->place.at, NONE}, INFINITY, INFINITY},
                     .bound_limit = planner_bound_limit(p, p->limit)};
    taut_tree_open(&s.tree, s.scope, &p->budget, p->space, &p->configs.paths, from, (vec){0, 0},
                   to->place);
    int32_t max_nodes = p->configs.paths.nodes.count + 2 * max_steps;
    expand(&s, 0, &s.open);
    for (heap *queue = &s.open; queue; queue = queue == &s.open ? &s.postponed : NULL) {
        while (heap_least(queue) < s.best.length - LENGTH_NOISE && !budget_tick(&p->budget) &&
               s.tree.steps.count < max_steps && p->configs.paths.nodes.count < max_nodes) {
            visit_step(&s, queue);
        }
    }
    s.best.bound = lesser(s.best.length, lesser(heap_least(&s.open), heap_least(&s.postponed)));
    scope_close(s.scope);
    return s.best;
}
