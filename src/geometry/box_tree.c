/* A packed Hilbert R-tree (Kamel and Faloutsos) with two children a node: boxes are sorted along a
 * Hilbert curve, and each run of them gets a box around it. */
#include "geometry/box_tree.h"

#include "base/sort.h"

enum { LEAF_SIZE = 4 };

static const box EMPTY = {{INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN}};

box box_union(box a, box b) {
    return (box){{a.min.x < b.min.x ? a.min.x : b.min.x, a.min.y < b.min.y ? a.min.y : b.min.y},
                 {a.max.x > b.max.x ? a.max.x : b.max.x, a.max.y > b.max.y ? a.max.y : b.max.y}};
}

box box_around(point a, point b) {
    return box_union((box){a, a}, (box){b, b});
}

box_tree box_tree_build(scope *s, const box *boxes, int32_t count) {
    uint32_t *keys = NEW(s, uint32_t, count);
    for (int32_t i = 0; i < count; i++) {
        box b = boxes[i];
        keys[i] = hilbert_key((point){(b.min.x + b.max.x) / 2, (b.min.y + b.max.y) / 2});
    }
    box_tree tree = {.items = sort_order(s, keys, count), .item_count = count, .leaf_count = 1};
    scope_free(s, keys);
    while (tree.leaf_count * LEAF_SIZE < count) {
        tree.leaf_count *= 2;
    }
    tree.nodes = NEW(s, box, 2 * tree.leaf_count);
    for (int32_t leaf = 0; leaf < tree.leaf_count; leaf++) {
        box all = EMPTY;
        for (int32_t i = leaf * LEAF_SIZE; i < count && i < (leaf + 1) * LEAF_SIZE; i++) {
            all = box_union(all, boxes[tree.items[i]]);
        }
        tree.nodes[tree.leaf_count + leaf] = all;
    }
    for (int32_t node = tree.leaf_count - 1; node > 0; node--) {
        tree.nodes[node] = box_union(tree.nodes[2 * node], tree.nodes[2 * node + 1]);
    }
    return tree;
}

/* A lower bound on the squared distance from the probe's segment to the box. */
static inline double squared_gap(const probe *reach, const box *b) {
    if (b->min.x > b->max.x) {
        return INFINITY;
    }
    vec a = reach->from, z = reach->to;
    double dx = greater(greater(b->min.x - greater(a.x, z.x), lesser(a.x, z.x) - b->max.x), 0);
    double dy = greater(greater(b->min.y - greater(a.y, z.y), lesser(a.y, z.y) - b->max.y), 0);
    return dx * dx + dy * dy;
}

/* A long diagonal probe is far from most of what lies in the box around it. This compares the
 * distance of the box from the probe's line, both times the probe's length, with the radius. */
static inline bool line_passes_by(const probe *reach, const box *b) {
    vec along = vec_minus(reach->to, reach->from);
    vec half = {0.5 * (b->max.x - b->min.x) + 1, 0.5 * (b->max.y - b->min.y) + 1};
    vec centre = {b->min.x + half.x - 1, b->min.y + half.y - 1};
    double gap = fabs(vec_cross(along, vec_minus(centre, reach->from))) - fabs(along.x) * half.y -
                 fabs(along.y) * half.x;
    return gap > 0 && gap * gap > reach->radius * reach->radius * vec_dot(along, along);
}

typedef struct heir {
    const int32_t *renumbered;
    void (*visit)(void *, int32_t);
    void *context;
} heir;

static void visit_inherited(void *context, int32_t item) {
    const heir *h = context;
    if (h->renumbered[item] != NONE) {
        h->visit(h->context, h->renumbered[item]);
    }
}

void box_tree_visit(const box_tree *tree, const probe *reach, void (*visit)(void *, int32_t),
                    void *context) {
    if (tree->inherited) {
        box_tree_visit(tree->inherited, reach, visit_inherited,
                       &(heir){tree->renumbered, visit, context});
    }
    /* It holds one node for each level, and there are at most 30. */
    heap_entry stack[40] = {{squared_gap(reach, &tree->nodes[1]), 1}};
    for (int depth = 1; depth > 0 && reach->radius >= 0;) {
        heap_entry top = stack[--depth];
        int32_t node = top.item;
        if (top.key > reach->radius * reach->radius || top.key == INFINITY ||
            line_passes_by(reach, &tree->nodes[node])) {
            continue;
        }
        if (node < tree->leaf_count) {
            heap_entry a = {squared_gap(reach, &tree->nodes[2 * node]), 2 * node};
            heap_entry b = {squared_gap(reach, &tree->nodes[2 * node + 1]), 2 * node + 1};
            stack[depth++] = a.key <= b.key ? b : a;
            stack[depth++] = a.key <= b.key ? a : b;
            continue;
        }
        int32_t first = (node - tree->leaf_count) * LEAF_SIZE;
        for (int32_t i = first; i < first + LEAF_SIZE && i < tree->item_count; i++) {
            if (reach->radius >= 0) {
                visit(context, tree->first + tree->items[i]);
            }
        }
    }
}
