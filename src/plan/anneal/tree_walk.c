#include "plan/anneal/tree_walk.h"

#include <stdlib.h>

typedef struct walk {
    const cover *cover;
    const lift *states;
} walk;

/* Clockwise around a node: its left child, the node itself (NONE), and its right child. */
static int32_t rank_below(const cover *c, int32_t node, int32_t child) {
    if (child == NONE) {
        return 1;
    }
    return node == COVER_ROOT                             ? -(c->nodes.items[child].back % 3)
           : c->nodes.items[node].children[LEFT] == child ? 0
                                                          : 2;
}

static int compare(const void *first, const void *second, void *context) {
    const walk *w = context;
    const int32_t indices[2] = {*(const int32_t *)first, *(const int32_t *)second};
    int32_t nodes[2] = {w->states[indices[0]].node, w->states[indices[1]].node},
            children[2] = {NONE, NONE};
    while (nodes[0] != nodes[1]) {
        int deeper = nodes[1] > nodes[0];
        children[deeper] = nodes[deeper];
        nodes[deeper] = w->cover->nodes.items[nodes[deeper]].parent;
    }
    int32_t order =
        rank_below(w->cover, nodes[0], children[0]) - rank_below(w->cover, nodes[0], children[1]);
    return order != 0 ? order : indices[0] - indices[1];
}

void sort_by_tree_walk(const cover *c, const lift *states, int32_t *order, int32_t count) {
    qsort_r(order, (size_t)count, sizeof *order, compare, &(walk){c, states});
}
