/* Finds the boxes near a point or a segment.
 *
 * A packed Hilbert R-tree (Kamel and Faloutsos): boxes are sorted along a Hilbert curve, and each
 * run of them gets a box around it, level by level. A node keeps its children's boxes as arrays of
 * floats, so that the compiler tests them side by side. */
#pragma once

#include "geometry/segments.h"

typedef struct box {
    point min, max;
} box;

typedef struct box_tree {
    struct box_node *nodes;     /* the leaves first */
    struct node_strips *strips; /* for each node, or NULL */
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
/* A probe may skip a segment of which it reaches only the box. */
box_tree box_tree_of_segments(scope *s, const segment *segments, int32_t count);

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

enum { MOST_FOCUSED_LEAVES = 16 };

/* The leaves in one small area, so that several probes in it share the way down. */
typedef struct box_focus {
    const box_tree *tree;
    vec min, max;
    int32_t leaves[MOST_FOCUSED_LEAVES];
    int count; /* NONE if there are too many */
} box_focus;

/* The tree must be set. */
void box_focus_on(box_focus *focus, vec min, vec max);
bool box_focus_holds(const box_focus *focus, const probe *reach);
/* Like box_tree_visit(), in any order, for a probe that the focus holds. */
void box_focus_visit(const box_focus *focus, const probe *reach, void (*visit)(void *, int32_t),
                     void *context);

/* The items of one leaf, which lie close together. Returns their count. */
int32_t box_tree_leaf(const box_tree *tree, int32_t leaf, const int32_t **items);
