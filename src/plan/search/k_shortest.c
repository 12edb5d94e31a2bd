#include "plan/search/k_shortest.h"

k_shortest *k_shortest_open(scope *s, budget *b, const space *prepared, cover *c, place to,
                            double limit) {
    k_shortest *l = NEW_ZEROED(s, k_shortest, 1);
    l->limit = limit;
    taut_tree_open(&l->tree, s, b, prepared, c, cover_origin(c), (vec){0, 0}, to);
    heap_push(s, &l->open, -INFINITY, 0);
    return l;
}

/* A child that ties with its parent is followed at once: on a lattice of pillars countless paths
 * tie, and the queue would try them all side by side. */
bool k_shortest_advance(k_shortest *l, const cost_to_go *rest) {
    heap_entry top = heap_pop(&l->open);
    int32_t next = top.item;
    expansion e = {
        .rest = rest, .open = &l->open, .floor = top.key, .limit = l->limit, .tie = &next};
    while (next != NONE && l->tree.steps.items[next].tangent != AT_TARGET) {
        int32_t here = next;
        next = NONE;
        if (!l->prunes || !l->prunes(l->context, here)) {
            taut_tree_expand(&l->tree, here, &e);
        }
    }
    if (next != NONE) {
        PUSH(l->tree.scope, l->arrivals, next);
    }
    return next != NONE;
}

double k_shortest_length(k_shortest *l, cost_to_go *distances, int32_t rank) {
    int32_t max_steps = K_SHORTEST_BASE_STEPS + K_SHORTEST_STEPS_PER_PATH * rank;
    while (l->arrivals.count <= rank && l->open.count > 0) {
        if (budget_tick(l->tree.budget) || l->tree.steps.count > max_steps) {
            return NAN;
        }
        cost_to_go_grow(distances, GROW_AHEAD * heap_least(&l->open), INT64_MAX);
        k_shortest_advance(l, distances);
    }
    return rank < l->arrivals.count ? l->tree.steps.items[l->arrivals.items[rank]].length
                                    : INFINITY;
}

lift k_shortest_follow(k_shortest *l, int32_t rank, bool forwards, cover *states, lift from) {
    const cover *own = l->tree.cover;
    lift near = cover_origin(own), far = taut_tree_lift(&l->tree, l->arrivals.items[rank]);
    return cover_replay(states, from, own, forwards ? near : far, forwards ? far : near);
}
