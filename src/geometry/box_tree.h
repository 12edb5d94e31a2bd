/* Finds the boxes near a point or a segment. */
#ifndef GEOMETRY_BOX_TREE_H
#define GEOMETRY_BOX_TREE_H

#include "geometry/lattice.h"

typedef struct box {
    point min, max;
} box;

typedef struct box_tree {
    box *nodes;     /* node i has the children 2i and 2i + 1; the root is 1 */
    int32_t *items; /* in the order of the leaves */
    int32_t item_count, leaf_count;
    int32_t first; /* is added to each item */
    const struct box_tree *inherited;
    const int32_t *renumbered; /* for each inherited item, or NONE to leave it out */
} box_tree;

/* Everything within `radius` of a segment. A visitor may shrink it; a negative radius stops. */
typedef struct probe {
    vec from, to;
    double radius;
} probe;

box box_around(point a, point b);
box box_union(box a, box b);

box_tree box_tree_build(scope *s, const box *boxes, int32_t count);

/* Lets a tree also stand for the items of another, under other numbers. */
static inline void box_tree_inherit(box_tree *tree, const box_tree *from, const int32_t *numbers) {
    tree->inherited = from;
    tree->renumbered = numbers;
}

/* Visits every item whose box the probe reaches, and some others; roughly nearest first. */
void box_tree_visit(const box_tree *tree, const probe *reach, void (*visit)(void *, int32_t),
                    void *context);

#endif
