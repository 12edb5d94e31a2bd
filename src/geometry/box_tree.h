/* Finds the boxes near a point or a segment. */
#pragma once

#include "geometry/lattice.h"

typedef struct box {
    point min, max;
} box;

typedef struct box_tree {
    struct box_node *nodes; /* the leaves first */
    int32_t leaf_count, root;
    int32_t first; /* is added to each item */
    const struct box_tree *inherited;
    const int32_t *renumbered; /* for each inherited item, or NONE to leave it out */
} box_tree;

/* Everything within `radius` of a segment. A visitor may shorten the segment or shrink the
 * radius; a negative radius stops. */
typedef struct probe {
    vec from, to;
    double radius;
} probe;

static inline box box_union(box a, box b) {
    return (box){{a.min.x < b.min.x ? a.min.x : b.min.x, a.min.y < b.min.y ? a.min.y : b.min.y},
                 {a.max.x > b.max.x ? a.max.x : b.max.x, a.max.y > b.max.y ? a.max.y : b.max.y}};
}

static inline box box_around(point a, point b) {
    return box_union((box){a, a}, (box){b, b});
}

box_tree box_tree_build(scope *s, const box *boxes, int32_t count);

/* Lets a tree also stand for the items of another, under other numbers. */
static inline void box_tree_inherit(box_tree *tree, const box_tree *from, const int32_t *numbers) {
    tree->inherited = from;
    tree->renumbered = numbers;
}

/* A quick test that may say yes in vain. */
bool box_tree_may_meet(const box_tree *tree, box area);

/* Visits every item whose box the probe reaches, and some others; roughly nearest first. */
void box_tree_visit(const box_tree *tree, const probe *reach, void (*visit)(void *, int32_t),
                    void *context);
