#include "geometry/box_tree.h"

#include "base/sort.h"
#include "geometry/hilbert.h"

#include <string.h>

enum { WIDTH = 8, MAX_LEVELS = 11 };

/* Coordinates and their differences are below 2^31, where a float is off by at most 64. A test
 * rounds fewer than 16 times, so with this added to the radius it misses nothing. */
static const double FLOAT_SLACK = 1024;

typedef struct box_node {
    float x[WIDTH], y[WIDTH]; /* the centres */
    float half_width[WIDTH], half_height[WIDTH];
    int32_t children[WIDTH]; /* items in a leaf, else nodes */
    int32_t count;
} box_node;

/* The boxes of long slanted segments overlap even if the segments keep apart. Then each child also
 * gets a slanted box around its segments, as in Ballard's strip trees. */
typedef struct strip_axis {
    vec direction;
    float middle[WIDTH], half_length[WIDTH];
} strip_axis;

typedef struct node_strips {
    strip_axis along, across;
} node_strips;

/* Strips pay if one leaf in so many is mostly overlap. */
enum { LEAVES_PER_OVERLAPPED = 8, FEWEST_LEAVES_FOR_STRIPS = 32 };

/* Returns the box around the children. */
static box fill_node(box_node *node, const box *boxes, const int32_t *children, int32_t count) {
    box all = boxes[children[0]];
    *node = (box_node){.count = count};
    for (int32_t i = 0; i < count; i++) {
        box b = boxes[node->children[i] = children[i]];
        node->x[i] = 0.5F * (float)(b.min.x + b.max.x);
        node->y[i] = 0.5F * (float)(b.min.y + b.max.y);
        node->half_width[i] = 0.5F * (float)(b.max.x - b.min.x);
        node->half_height[i] = 0.5F * (float)(b.max.y - b.min.y);
        all = box_union(all, b);
    }
    return all;
}

static int32_t *hilbert_order(scope *s, const box *boxes, int32_t count) {
    point *centres = NEW(s, point, count);
    for (int32_t i = 0; i < count; i++) {
        box b = boxes[i];
        centres[i] = (point){(b.min.x + b.max.x) / 2, (b.min.y + b.max.y) / 2};
    }
    uint32_t *keys = hilbert_keys(s, centres, count);
    scope_free(s, centres);
    int32_t *order = sort_order(s, keys, count);
    scope_free(s, keys);
    return order;
}

box_tree box_tree_build(scope *s, const box *boxes, int32_t count) {
    int32_t most = count / (WIDTH - 1) + MAX_LEVELS, made = 0;
    box_tree tree = {.nodes = NEW(s, box_node, most), .leaf_count = (count + WIDTH - 1) / WIDTH};
    box *bounds = NEW(s, box, most);
    int32_t *level = hilbert_order(s, boxes, count);
    for (; count > (made > 0); boxes = bounds) { /* a single item needs a root too */
        int32_t parents = 0;
        for (int32_t i = 0; i < count; i += WIDTH, made++) {
            bounds[made] = fill_node(&tree.nodes[made], boxes, level + i,
                                     count - i < WIDTH ? count - i : WIDTH);
            level[parents++] = made;
        }
        count = parents;
    }
    tree.root = made - 1;
    scope_free(s, level);
    scope_free(s, bounds);
    return tree;
}

static double area_of(box b) {
    return (double)(b.max.x - b.min.x) * (b.max.y - b.min.y);
}

static bool needs_strips(const box_tree *tree, const box *boxes) {
    int32_t overlapped = 0, sampled = 0;
    for (int32_t leaf = 0; leaf < tree->leaf_count; leaf += 1 + tree->leaf_count / 256, sampled++) {
        const box_node *node = &tree->nodes[leaf];
        box bounds = boxes[node->children[0]];
        double area = 0;
        for (int32_t i = 0; i < node->count; i++) {
            bounds = box_union(bounds, boxes[node->children[i]]);
            area += area_of(boxes[node->children[i]]);
        }
        overlapped += 2 * area > WIDTH * area_of(bounds);
    }
    return sampled >= FEWEST_LEAVES_FOR_STRIPS && overlapped * LEAVES_PER_OVERLAPPED >= sampled;
}

/* Child i has the segments from starts[i] to starts[i + 1]. */
static strip_axis measure_along(vec direction, segment *const *starts, int32_t count) {
    strip_axis axis = {.direction = direction};
    for (int32_t i = 0; i < count; i++) {
        double low = INFINITY, high = -INFINITY;
        for (const segment *e = starts[i]; e < starts[i + 1]; e++) {
            double from = vec_dot(direction, vec_of(e->from));
            double to = vec_dot(direction, vec_of(e->to));
            low = lesser(low, lesser(from, to));
            high = greater(high, greater(from, to));
        }
        axis.middle[i] = (float)((low + high) / 2);
        axis.half_length[i] = (float)((high - low) / 2);
    }
    return axis;
}

/* Lists the segments below a node from `listed` on, and returns the end of that list. The strips
 * run along the longest of them. */
static segment *add_strips(box_tree *tree, int32_t index, const segment *segments,
                           segment *listed) {
    const box_node *node = &tree->nodes[index];
    segment *starts[WIDTH + 1] = {listed};
    for (int32_t i = 0; i < node->count; i++) {
        if (index < tree->leaf_count) {
            *starts[i] = segments[node->children[i]];
            starts[i + 1] = starts[i] + 1;
        } else {
            starts[i + 1] = add_strips(tree, node->children[i], segments, starts[i]);
        }
    }
    point longest = {0, 0};
    for (const segment *e = listed; e < starts[node->count]; e++) {
        point span = point_minus(e->to, e->from);
        longest = point_dot(span, span) > point_dot(longest, longest) ? span : longest;
    }
    vec heading = vec_heading((vec){0, 0}, vec_of(longest));
    tree->strips[index] = (node_strips){measure_along(heading, starts, node->count),
                                        measure_along(vec_left(heading), starts, node->count)};
    return starts[node->count];
}

box_tree box_tree_of_segments(scope *s, const segment *segments, int32_t count) {
    box *boxes = NEW(s, box, count);
    for (int32_t i = 0; i < count; i++) {
        boxes[i] = box_around(segments[i].from, segments[i].to);
    }
    box_tree tree = box_tree_build(s, boxes, count);
    if (needs_strips(&tree, boxes)) {
        segment *listed = NEW(s, segment, count);
        tree.strips = NEW(s, node_strips, tree.root + 1);
        add_strips(&tree, tree.root, segments, listed);
        scope_free(s, listed);
    }
    scope_free(s, boxes);
    return tree;
}

/* A probe as the box around its segment, and the segment's direction. */
typedef struct float_probe {
    float x, y, half_width, half_height;
    float along_x, along_y; /* of length 1 or 0 */
    float radius;
} float_probe;

static inline float_probe float_probe_of(const probe *reach, vec heading) {
    vec half = {0.5 * (reach->to.x - reach->from.x), 0.5 * (reach->to.y - reach->from.y)};
    return (float_probe){(float)(reach->from.x + half.x),
                         (float)(reach->from.y + half.y),
                         (float)fabs(half.x),
                         (float)fabs(half.y),
                         (float)heading.x,
                         (float)heading.y,
                         (float)(lesser(reach->radius, 1e18) + FLOAT_SLACK)};
}

static inline float positive_part(float value) {
    return 0.5F * (value + fabsf(value));
}

/* Gives each child's squared distance from the segment's box. Returns a bit for each child that is
 * within the radius of both that box and the segment's line. */
static inline unsigned children_in_reach(const box_node *node, float_probe p, float *gaps) {
    static const unsigned BITS[WIDTH] = {1, 2, 4, 8, 16, 32, 64, 128};
    unsigned reached = 0;
#pragma GCC unroll 1
    for (int i = 0; i < WIDTH; i++) {
        float x = node->x[i] - p.x, y = node->y[i] - p.y;
        float dx = positive_part(fabsf(x) - node->half_width[i] - p.half_width);
        float dy = positive_part(fabsf(y) - node->half_height[i] - p.half_height);
        float aside = fabsf(p.along_x * y - p.along_y * x) -
                      fabsf(p.along_x) * node->half_height[i] -
                      fabsf(p.along_y) * node->half_width[i];
        gaps[i] = dx * dx + dy * dy;
        reached |= BITS[i] & -(unsigned)((gaps[i] <= p.radius * p.radius) & (aside <= p.radius));
    }
    return reached & ((1U << node->count) - 1);
}

static inline void add_squared_gaps(const strip_axis *axis, const probe *reach, float *squares) {
    double from = vec_dot(axis->direction, reach->from), to = vec_dot(axis->direction, reach->to);
    float middle = (float)((from + to) / 2), half_length = (float)(fabs(to - from) / 2);
    for (int i = 0; i < WIDTH; i++) {
        float gap =
            positive_part(fabsf(axis->middle[i] - middle) - axis->half_length[i] - half_length);
        squares[i] += gap * gap;
    }
}

/* The same for the strips. It raises the distances. */
static unsigned strips_in_reach(const node_strips *strips, const probe *reach, float radius,
                                float *gaps) {
    float squares[WIDTH] = {0};
    add_squared_gaps(&strips->along, reach, squares);
    add_squared_gaps(&strips->across, reach, squares);
    unsigned reached = 0;
    for (int i = 0; i < WIDTH; i++) {
        gaps[i] = squares[i] > gaps[i] ? squares[i] : gaps[i];
        reached |= (unsigned)(squares[i] <= radius * radius) << i;
    }
    return reached;
}

bool box_tree_may_meet(const box_tree *tree, box area) {
    float gaps[WIDTH];
    float_probe p = float_probe_of(&(probe){vec_of(area.min), vec_of(area.max), 0}, (vec){0, 0});
    return tree->inherited ||
           (tree->root != NONE && children_in_reach(&tree->nodes[tree->root], p, gaps));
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

typedef struct waiting_node {
    float gap;
    int32_t node;
} waiting_node;

void box_tree_visit(const box_tree *tree, const probe *reach, void (*visit)(void *, int32_t),
                    void *context) {
    if (tree->inherited) {
        box_tree_visit(tree->inherited, reach, visit_inherited,
                       &(heir){tree->renumbered, visit, context});
    }
    vec heading = vec_heading(reach->from, reach->to);
    float_probe p = float_probe_of(reach, heading);
    waiting_node stack[WIDTH * MAX_LEVELS];
    stack[0] = (waiting_node){0, tree->root};
    for (int depth = tree->root != NONE; depth > 0 && reach->radius >= 0;) {
        waiting_node top = stack[--depth];
        const box_node *node = &tree->nodes[top.node];
        float gaps[WIDTH];
        unsigned reached = top.gap <= p.radius * p.radius ? children_in_reach(node, p, gaps) : 0;
        if (tree->strips && reached) {
            reached &= strips_in_reach(&tree->strips[top.node], reach, p.radius, gaps);
        }
        if (top.node < tree->leaf_count) {
            for (; reached && reach->radius >= 0; reached &= reached - 1) {
                visit(context, tree->first + node->children[__builtin_ctz(reached)]);
            }
            p = float_probe_of(reach, heading);
            continue;
        }
        for (int lowest = depth; reached; reached &= reached - 1) { /* the nearest on top */
            int child = __builtin_ctz(reached), slot = depth++;
            for (; slot > lowest && stack[slot - 1].gap < gaps[child]; slot--) {
                stack[slot] = stack[slot - 1];
            }
            stack[slot] = (waiting_node){gaps[child], node->children[child]};
        }
    }
}

void box_focus_on(box_focus *focus, vec min, vec max) {
    const box_tree *tree = focus->tree;
    float_probe area = float_probe_of(&(probe){min, max, 0}, (vec){0, 0});
    focus->min = min;
    focus->max = max;
    focus->count = NONE;
    if (tree->inherited || tree->strips || tree->root == NONE) {
        return;
    }
    /* Level by level, since tests that do not wait for each other run faster. */
    int32_t below[MOST_FOCUSED_LEAVES + WIDTH], *level = focus->leaves, count = 1;
    for (level[0] = tree->root; count > 0 && level[0] >= tree->leaf_count;) {
        int32_t found = 0;
        for (int32_t i = 0; i < count; i++) {
            const box_node *node = &tree->nodes[level[i]];
            float gaps[WIDTH];
            unsigned reached = children_in_reach(node, area, gaps);
            for (int k = 0; k < WIDTH; k++) {
                below[found] = node->children[k];
                found += (int32_t)(reached >> k & 1);
            }
            if (found > MOST_FOCUSED_LEAVES) {
                return;
            }
        }
        memcpy(level, below, sizeof focus->leaves);
        count = found;
    }
    focus->count = count;
}

bool box_focus_holds(const box_focus *focus, const probe *reach) {
    vec a = reach->from, b = reach->to;
    return lesser(a.x, b.x) - reach->radius >= focus->min.x &&
           lesser(a.y, b.y) - reach->radius >= focus->min.y &&
           greater(a.x, b.x) + reach->radius <= focus->max.x &&
           greater(a.y, b.y) + reach->radius <= focus->max.y;
}

void box_focus_visit(const box_focus *focus, const probe *reach, void (*visit)(void *, int32_t),
                     void *context) {
    const box_tree *tree = focus->tree;
    if (focus->count == NONE) {
        box_tree_visit(tree, reach, visit, context);
        return;
    }
    float_probe p = float_probe_of(reach, vec_heading(reach->from, reach->to));
    for (int first = 0; first < focus->count; first += 64 / WIDTH) {
        const int32_t *leaves = focus->leaves + first;
        uint64_t reached = 0;
        for (int i = 0; i < 64 / WIDTH && first + i < focus->count; i++) {
            float gaps[WIDTH];
            reached |= (uint64_t)children_in_reach(&tree->nodes[leaves[i]], p, gaps) << WIDTH * i;
        }
        for (; reached && reach->radius >= 0; reached &= reached - 1) {
            int bit = __builtin_ctzll(reached);
            visit(context, tree->first + tree->nodes[leaves[bit / WIDTH]].children[bit % WIDTH]);
        }
    }
}

int32_t box_tree_leaf(const box_tree *tree, int32_t leaf, const int32_t **items) {
    *items = tree->nodes[leaf].children;
    return tree->nodes[leaf].count;
}
