#include "plan/leg_list.h"

enum { BASE_STEPS = 50000, STEPS_PER_PATH = 200 };

leg_list *leg_list_open(scope *s, planner *p, place from, place to, double longest) {
    leg_list *l = NEW_ZEROED(s, leg_list, 1);
    l->longest = longest;
    cover_open(&l->cover, s, p->space->mesh, from);
    taut_tree_open(&l->tree, s, &p->budget, p->space, &l->cover, cover_origin(&l->cover),
                   (vec){0, 0}, to);
    l->tree.measure = PATH_LENGTH;
    heap_push(s, &l->open, 0, 0);
    return l;
}

double leg_list_length(leg_list *l, field *distances, int32_t rank) {
    while (l->arrivals.count <= rank && l->open.count > 0) {
        if (budget_tick(l->tree.budget) ||
            l->tree.steps.count > BASE_STEPS + STEPS_PER_PATH * rank) {
            return NAN;
        }
        heap_entry top = heap_pop(&l->open);
        field_grow(distances, 1.05 * top.key, INT64_MAX);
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

lift leg_list_follow(leg_list *l, int32_t rank, bool forwards, cover *states, lift from) {
    lift near = cover_origin(&l->cover), far = taut_tree_lift(&l->tree, l->arrivals.items[rank]);
    return cover_replay(states, from, &l->cover, forwards ? near : far, forwards ? far : near);
}
