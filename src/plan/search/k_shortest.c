#include "plan/search/k_shortest.h"

enum { BASE_STEPS = 50000, STEPS_PER_PATH = 200 };

k_shortest *k_shortest_open(scope *s, planner *p, place from, place to, double longest) {
    k_shortest *l = NEW_ZEROED(s, k_shortest, 1);
    l->longest = longest;
    cover_open(&l->cover, s, p->space->mesh, from);
    taut_tree_open(&l->tree, s, &p->budget, p->space, &l->cover, cover_origin(&l->cover),
                   (vec){0, 0}, to);
    l->tree.measure = PATH_LENGTH;
    heap_push(s, &l->open, 0, 0);
    return l;
}

double k_shortest_length(k_shortest *l, cost_to_go *distances, int32_t rank) {
    while (l->arrivals.count <= rank && l->open.count > 0) {
        if (budget_tick(l->tree.budget) ||
            l->tree.steps.count > BASE_STEPS + STEPS_PER_PATH * rank) {
            return NAN;
        }
        heap_entry top = heap_pop(&l->open);
        cost_to_go_grow(distances, 1.05 * top.key, INT64_MAX);
        while (top.item != NONE && l->tree.steps.items[top.item].tangent != AT_TARGET) {
            top.item = taut_tree_branch(&l->tree, &l->open, distances, top, l->longest);
        }
        if (top.item != NONE) {
            PUSH(l->tree.scope, l->arrivals, top.item);
        }
    }
    return rank < l->arrivals.count ? l->tree.steps.items[l->arrivals.items[rank]].length
                                    : INFINITY;
}

lift k_shortest_follow(k_shortest *l, int32_t rank, bool forwards, cover *states, lift from) {
    lift near = cover_origin(&l->cover), far = taut_tree_lift(&l->tree, l->arrivals.items[rank]);
    return cover_replay(states, from, &l->cover, forwards ? near : far, forwards ? far : near);
}
