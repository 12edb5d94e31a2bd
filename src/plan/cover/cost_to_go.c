#include "plan/cover/cost_to_go.h"

static inline double key_of(const cost_to_go *f, int32_t outward, double distance) {
    return f->focused ? distance + point_distance(tangent_point(f->graph->mesh, outward), f->focus)
                      : distance;
}

/* Links of negative weight reopen a tangent, and rounding could close a cycle of them. So reopening
 * ends at some point. A path passes each tangent once, so it gains at most what is ignored then. */
static inline void offer(cost_to_go *f, int32_t outward, double distance, int32_t came_from) {
    cost_label *label = &f->labels[outward];
    if (label->reached && distance >= label->distance - COST_NOISE) {
        return;
    }
    if (label->expansions == MAX_REOPENINGS) {
        f->ignored += label->distance - distance;
        return;
    }
    *label = (cost_label){distance, came_from, true, true, label->sees_target, label->expansions};
    heap_push(f->scope, &f->open, key_of(f, outward, distance), outward);
}

cost_to_go *cost_to_go_open(scope *s, budget *b, const space *prepared, place target,
                            cost_options options) {
    scope *own = scope_open(s);
    cost_to_go *f = NEW(own, cost_to_go, 1);
    const mesh *m = prepared->mesh;
    *f = (cost_to_go){.scope = own,
                      .budget = b,
                      .graph = prepared->graph,
                      .target = target,
                      .target_offset = options.target_offset,
                      .measure = prepared->graph->offsets ? options.measure : PATH_LENGTH,
                      .focused = options.focus != NULL,
                      .focus = options.focus ? *options.focus : target.at,
                      .labels = NEW_ZEROED(own, cost_label, 2 * m->convex_count),
                      .view = {.scope = own, .mesh = m}};
    f->dip = f->measure == CABLE_BOUND ? cable_bound_dip(prepared) : 0;
    visible_from_place(&f->view, target);
    for (int32_t i = 0; i < f->view.seen.count; i++) {
        int32_t t = f->view.seen.items[i];
        tangent_link link = link_to(f->graph, target.at, f->target_offset, t);
        offer(f, t, link_weight(f->measure, &link), NONE);
        f->labels[t].sees_target = true;
    }
    return f;
}

static inline bool expand_one(cost_to_go *f) {
    if (f->open.count == 0 || budget_tick(f->budget)) {
        return false;
    }
    int32_t outward = heap_pop(&f->open).item;
    cost_label *label = &f->labels[outward];
    if (label->waiting) {
        label->waiting = false;
        label->expansions++;
        f->expanded++;
        double distance = label->distance;
        const link_list *list = tangent_links(f->graph, &f->view, f->budget, outward);
        for (const tangent_link *l = list->links; l < list->links + list->count; l++) {
            offer(f, l->to, distance + link_weight(f->measure, l), outward);
        }
    }
    return true;
}

void cost_to_go_grow(cost_to_go *f, double distance, int64_t max_expanded) {
    while (cost_to_go_frontier(f) <= distance && f->expanded < max_expanded && expand_one(f)) {
    }
}

double cost_to_go_settle(cost_to_go *f, int32_t tangent, double enough) {
    if (!cost_to_go_is_exact(f, tangent)) {
        double frontier = key_of(f, tangent, enough);
        while (cost_to_go_frontier(f) <= frontier && expand_one(f) &&
               !cost_to_go_is_exact(f, tangent)) {
        }
    }
    return cost_to_go_bound(f, tangent);
}

place_links links_from_place(visibility *view, const tangent_graph *g, place from, vec offset) {
    visible_from_place(view, from);
    place_links ways = {from, NEW(view->scope, tangent_link, view->seen.count), view->seen.count};
    for (int32_t i = 0; i < ways.count; i++) {
        ways.links[i] = link_to(g, from.at, offset, view->seen.items[i]);
    }
    return ways;
}

double cost_to_go_distance(cost_to_go *f, walker *w, const place_links *source, double enough) {
    point from = source->from.at;
    tangent_link straight = {NONE,
                             (float)link_saving(from, (vec){0, 0}, f->target.at, f->target_offset),
                             point_distance(from, f->target.at)};
    double direct =
        walk_to_place(w, source->from, f->target) ? link_weight(f->measure, &straight) : INFINITY;
    if (direct < INFINITY && f->measure == PATH_LENGTH) {
        return direct;
    }
    for (;;) {
        double exact = direct, bound = direct;
        for (const tangent_link *l = source->links; l < source->links + source->count; l++) {
            double sum = link_weight(f->measure, l) + cost_to_go_bound(f, l->to);
            bound = lesser(bound, sum);
            exact = cost_to_go_is_exact(f, l->to) ? lesser(exact, sum) : exact;
        }
        if (bound >= lesser(exact, enough) || f->open.count == 0 || f->budget->expired) {
            return bound;
        }
        cost_to_go_grow(f, lesser(exact, enough), f->expanded + 16 + f->expanded / 8);
        expand_one(f);
    }
}
