#include "plan/tour/exact/pair_bounds.h"

#include "base/sort.h"

#include <string.h>

/* A bound takes at most six roundings to float, of 2^-24 each; 2^-21 keeps it below the truth. */
static const float SHRINK = 1 - 0x1p-21F, STRETCH = 1 + 0x1p-21F;

/* The depth in the high half, so that the least key is the ancestor; the distance in the low. */
static uint64_t ancestor_key(const cover *c, int32_t index) {
    const cover_node *nodes = c->nodes.items;
    cover_triple triple = cover_vertices(c, index);
    const int32_t *vertices = triple.of;
    double farthest = greater(greater(nodes[vertices[0]].distance, nodes[vertices[1]].distance),
                              nodes[vertices[2]].distance);
    float twice = (float)(2 * farthest) * STRETCH;
    uint32_t bits = 0;
    memcpy(&bits, &twice, sizeof bits);
    return (uint64_t)nodes[index].depth << 32 | bits;
}

static uint64_t earlier(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

enum { UNUSED = -2 };

/* `first_at` chains each node's nodes through `next`, and is UNUSED off every node's way. */
static void rank_depth_first(pair_bounds *b, const int32_t *first_at, const int32_t *next) {
    const cover *c = b->cover;
    index_list stack = {0};
    PUSH(b->scope, stack, COVER_ROOT);
    int32_t highest = COVER_ROOT;
    while (stack.count > 0) {
        int32_t node = stack.items[--stack.count], parent = c->nodes.items[node].parent;
        highest = parent != NONE && parent < highest ? parent : highest;
        for (int32_t id = first_at[node]; id != NONE; id = next[id]) {
            b->ancestors[0][b->ranked_count] = ancestor_key(c, highest);
            b->ranks[id] = b->ranked_count++;
            highest = node;
        }
        const int32_t *children =
            node == COVER_ROOT ? c->root_children : c->nodes.items[node].children;
        for (int k = 0; k < (node == COVER_ROOT ? 3 : 2); k++) {
            if (children[k] != NONE && first_at[children[k]] != UNUSED) {
                PUSH(b->scope, stack, children[k]);
            }
        }
    }
}

static void rank_stops(pair_bounds *b, const index_list *lists, int32_t list_count) {
    const cover *c = b->cover;
    int32_t *first_at = NEW(b->scope, int32_t, c->nodes.count);
    int32_t *next = NEW(b->scope, int32_t, b->node_count);
    for (int32_t node = 0; node < c->nodes.count; node++) {
        first_at[node] = node == COVER_ROOT ? NONE : UNUSED;
    }
    for (const index_list *list = lists; list < lists + list_count; list++) {
        for (int32_t i = 0; i < list->count; i++) {
            int32_t id = list->items[i], last = b->nodes[id].state.node;
            b->ranks[id] = INT32_MAX;
            if (last != NONE) {
                next[id] = first_at[last] == UNUSED ? NONE : first_at[last];
                first_at[last] = id;
            }
        }
    }
    for (int32_t node = c->nodes.count - 1; node != COVER_ROOT; node--) {
        if (first_at[node] != UNUSED && first_at[c->nodes.items[node].parent] == UNUSED) {
            first_at[c->nodes.items[node].parent] = NONE;
        }
    }
    rank_depth_first(b, first_at, next);
    scope_free(b->scope, first_at);
}

pair_bounds pair_bounds_open(scope *s, const cover *c, const pool_node *nodes, int32_t count,
                             index_list *lists, int32_t list_count) {
    pair_bounds b = {s, c, nodes, count, NEW(s, int32_t, count), 0, {NEW(s, uint64_t, count)}};
    rank_stops(&b, lists, list_count);
    for (int level = 1; 1 << level <= b.ranked_count; level++) {
        b.ancestors[level] = NEW(s, uint64_t, b.ranked_count);
        for (int32_t i = 0; i + (1 << level) <= b.ranked_count; i++) {
            b.ancestors[level][i] =
                earlier(b.ancestors[level - 1][i], b.ancestors[level - 1][i + (1 << (level - 1))]);
        }
    }
    heap_entry *order = NEW(s, heap_entry, count);
    for (index_list *list = lists; list < lists + list_count; list++) {
        for (int32_t i = 0; i < list->count; i++) {
            order[i] = (heap_entry){b.ranks[list->items[i]], list->items[i]};
        }
        sort_entries(order, list->count);
        for (int32_t i = 0; i < list->count; i++) {
            list->items[i] = order[i].item;
        }
    }
    return b;
}

/* For ranks low < high. */
static uint64_t common_ancestor(const pair_bounds *b, int32_t low, int32_t high) {
    int level = 31 - __builtin_clz((unsigned)(high - low));
    return earlier(b->ancestors[level][low + 1], b->ancestors[level][high + 1 - (1 << level)]);
}

typedef struct column_table {
    const int32_t *ids;
    int32_t count;
    uint64_t *gaps; /* from the column before */
    float *from_home;
} column_table;

static inline float twice_farthest(uint64_t ancestor) {
    uint32_t bits = (uint32_t)ancestor;
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* `split` columns have a lower rank than the row. */
static void fill_row(const pair_bounds *b, const column_table *columns, int32_t row, int32_t split,
                     float floor, float *out) {
    int32_t rank = b->ranks[row];
    uint64_t ancestor = split ? common_ancestor(b, b->ranks[columns->ids[split - 1]], rank) : 0;
    for (int32_t i = split - 1; i >= 0; ancestor = earlier(ancestor, columns->gaps[i--])) {
        out[i] = twice_farthest(ancestor);
    }
    ancestor = split < columns->count ? common_ancestor(b, rank, b->ranks[columns->ids[split]]) : 0;
    for (int32_t i = split; i < columns->count; ancestor = earlier(ancestor, columns->gaps[++i])) {
        out[i] = twice_farthest(ancestor);
    }
    float own = (float)b->nodes[row].from_home;
    for (int32_t i = 0; i < columns->count; i++) {
        float other = columns->from_home[i], sum = own + other;
        float apart = sum * SHRINK - out[i], climb = fabsf(own - other) - sum * (1 - SHRINK);
        float best = apart > climb ? apart : climb;
        out[i] = best > floor ? best : floor;
    }
}

void pair_bounds_fill(scope *scratch, const pair_bounds *b, const index_list *rows,
                      const index_list *columns, double floor, float *out, size_t stride) {
    if (b->nodes[columns->items[0]].state.node == NONE) {
        for (int32_t r = 0; r < rows->count; r++) {
            out[(size_t)r * stride] = (float)floor * SHRINK;
        }
        return;
    }
    column_table listed = {columns->items, columns->count,
                           NEW_ZEROED(scratch, uint64_t, columns->count + 1),
                           NEW(scratch, float, columns->count)};
    for (int32_t i = 0; i < listed.count; i++) {
        listed.from_home[i] = (float)b->nodes[listed.ids[i]].from_home;
        listed.gaps[i] =
            i ? common_ancestor(b, b->ranks[listed.ids[i - 1]], b->ranks[listed.ids[i]]) : 0;
    }
    for (int32_t r = 0, split = 0; r < rows->count; r++, out += stride) {
        int32_t row = rows->items[r];
        while (split < listed.count && b->ranks[listed.ids[split]] < b->ranks[row]) {
            split++;
        }
        fill_row(b, &listed, row, split, (float)floor * SHRINK, out);
    }
    scope_free(scratch, listed.gaps);
    scope_free(scratch, listed.from_home);
}
