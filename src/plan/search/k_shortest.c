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
