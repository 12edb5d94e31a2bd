#include "plan/cover/cost_to_go.h"

/* Links of negative weight reopen a tangent; this ends it even if rounding closes a cycle. */
enum { MAX_EXPANSIONS = 32 };

static inline double key_of(const cost_to_go *f, int32_t outward, double distance) {
    return f->focused ? distance + point_distance(tangent_point(f->graph->mesh, outward), f->focus)
                      : distance;
}

static inline void offer(cost_to_go *f, int32_t outward, double distance, int32_t came_from) {
    cost_label *cell = &f->cells[outward];
    if (!cell->reached || (distance < cell->distance - 1e-5 && cell->expansions < MAX_EXPANSIONS)) {
        cell->reached = cell->waiting = true;
        cell->distance = distance;
        cell->came_from = came_from;
        heap_push(f->scope, &f->open, key_of(f, outward, distance), outward);
    }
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
                      .cells = NEW_ZEROED(own, cost_label, 2 * m->convex_count),
                      .eye = {.scope = own, .mesh = m}};
    f->dip = f->measure == CABLE_BOUND ? 2 * prepared->thickness : 0;
    visible_from_place(&f->eye, target);
    for (int32_t i = 0; i < f->eye.seen.count; i++) {
        int32_t t = f->eye.seen.items[i];
        tangent_link link = link_to(f->graph, target.at, f->target_offset, t);
        offer(f, t, link_weight(f->measure, &link), NONE);
        f->cells[t].sees_target = true;
    }
    return f;
}

static inline bool expand_one(cost_to_go *f) {
    if (f->open.count == 0 || budget_tick(f->budget)) {
        return false;
    }
    int32_t outward = heap_pop(&f->open).item;
    cost_label *cell = &f->cells[outward];
    if (cell->waiting) {
        cell->waiting = false;
        cell->expansions++;
        f->expanded++;
        double distance = cell->distance;
        const link_list *list = tangent_links(f->graph, &f->eye, f->budget, outward);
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

place_links links_from_place(visibility *eye, const tangent_graph *g, place from, vec offset) {
    visible_from_place(eye, from);
    place_links ways = {from, NEW(eye->scope, tangent_link, eye->seen.count), eye->seen.count};
    for (int32_t i = 0; i < ways.count; i++) {
        ways.links[i] = link_to(g, from.at, offset, eye->seen.items[i]);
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
