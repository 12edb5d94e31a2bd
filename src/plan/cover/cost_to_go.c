#include "plan/cover/cost_to_go.h"

static inline double key_of(const cost_to_go *costs, int32_t outward, double distance) {
    return costs->focused
               ? distance + point_distance(tangent_point(costs->graph->mesh, outward), costs->focus)
               : distance;
}

/* Links of negative weight reopen a tangent, and rounding could close a cycle of them. So reopening
 * ends at some point. A path passes each tangent once, so it gains at most what is ignored then. */
static inline void offer(cost_to_go *costs, int32_t outward, double distance, int32_t came_from) {
    cost_label *label = &costs->labels[outward];
    if (label->reached && distance >= label->distance - COST_NOISE) {
        return;
    }
    if (label->expansions == MAX_REOPENINGS) {
        costs->ignored += label->distance - distance;
        return;
    }
    *label = (cost_label){distance, came_from, true, true, label->sees_target, label->expansions};
    heap_push(costs->scope, &costs->open, key_of(costs, outward, distance), outward);
}

cost_to_go *cost_to_go_open(scope *s, budget *b, const space *prepared, place target,
                            cost_options options) {
    scope *own = scope_open(s);
    cost_to_go *costs = NEW(own, cost_to_go, 1);
    const mesh *m = prepared->mesh;
    *costs = (cost_to_go){.scope = own,
                          .budget = b,
                          .graph = prepared->graph,
                          .target = target,
                          .target_offset = options.target_offset,
                          .measure = prepared->graph->offsets ? options.measure : PATH_LENGTH,
                          .focused = options.focus != NULL,
                          .focus = options.focus ? *options.focus : target.at,
                          .labels = NEW_ZEROED(own, cost_label, 2 * m->convex_count),
                          .cheap_frontier = INFINITY,
                          .view = {.scope = own, .mesh = m}};
    costs->dip = costs->measure == CABLE_BOUND ? cable_bound_dip(prepared) : 0;
    visible_from_place(&costs->view, target);
    for (int32_t i = 0; i < costs->view.seen.count; i++) {
        int32_t t = costs->view.seen.items[i];
        tangent_link link = link_to(costs->graph, target.at, costs->target_offset, t);
        offer(costs, t, link_weight(costs->measure, &link), NONE);
        costs->labels[t].sees_target = true;
    }
    return costs;
}

static inline bool cannot_grow(const cost_to_go *costs) {
    return costs->open.count == 0 || (costs->only_if_cheap && costs->work >= CHEAP_WORK);
}

static inline bool expand_one(cost_to_go *costs) {
    if (cannot_grow(costs) || budget_tick(costs->budget)) {
        return false;
    }
    int32_t outward = heap_pop(&costs->open).item;
    cost_label *label = &costs->labels[outward];
    if (label->waiting) {
        label->waiting = false;
        label->expansions++;
        costs->expanded++;
        double distance = label->distance;
        const link_list *list = tangent_links(costs->graph, &costs->view, costs->budget, outward);
        for (const tangent_link *l = list->links; l < list->links + list->count; l++) {
            offer(costs, l->to, distance + link_weight(costs->measure, l), outward);
        }
        costs->work += list->work;
        if (costs->work >= CHEAP_WORK && costs->cheap_frontier == INFINITY) {
            costs->cheap_frontier = cost_to_go_frontier(costs);
        }
    }
    return true;
}

void cost_to_go_grow(cost_to_go *costs, double distance, int64_t max_expanded) {
    while (cost_to_go_frontier(costs) <= distance && costs->expanded < max_expanded &&
           expand_one(costs)) {
    }
}

double cost_to_go_settle(cost_to_go *costs, int32_t tangent, double enough) {
    if (!cost_to_go_is_exact(costs, tangent)) {
        double frontier = key_of(costs, tangent, enough);
        while (cost_to_go_frontier(costs) <= frontier && expand_one(costs) &&
               !cost_to_go_is_exact(costs, tangent)) {
        }
    }
    return cost_to_go_bound(costs, tangent);
}

place_links links_from_place(visibility *view, const tangent_graph *g, place from, vec offset) {
    visible_from_place(view, from);
    place_links ways = {from, NEW(view->scope, tangent_link, view->seen.count), view->seen.count};
    for (int32_t i = 0; i < ways.count; i++) {
        ways.links[i] = link_to(g, from.at, offset, view->seen.items[i]);
    }
    return ways;
}

double cost_to_go_distance(cost_to_go *costs, walker *w, const place_links *source, double enough) {
    point from = source->from.at;
    tangent_link straight = {
        NONE, (float)link_saving(from, (vec){0, 0}, costs->target.at, costs->target_offset),
        point_distance(from, costs->target.at)};
    double direct = walk_to_place(w, source->from, costs->target)
                        ? link_weight(costs->measure, &straight)
                        : INFINITY;
    if (direct < INFINITY && costs->measure == PATH_LENGTH) {
        return direct;
    }
    for (;;) {
        double exact = direct, bound = direct;
        for (const tangent_link *l = source->links; l < source->links + source->count; l++) {
            double sum = link_weight(costs->measure, l) + cost_to_go_bound(costs, l->to);
            bound = lesser(bound, sum);
            exact = cost_to_go_is_exact(costs, l->to) ? lesser(exact, sum) : exact;
        }
        if (bound >= lesser(exact, enough) || cannot_grow(costs) || costs->budget->expired) {
            return bound;
        }
        cost_to_go_grow(costs, lesser(exact, enough), costs->expanded + 16 + costs->expanded / 8);
        expand_one(costs);
    }
}
