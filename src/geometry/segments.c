#include "geometry/segments.h"

#include "base/random.h"

static int32_t *slot_of(const segment_graph *g, point p) {
    size_t i = scramble(point_key(p)) >> (64 - g->slot_bits);
    while (g->slots[i] && !point_equal(g->points.items[g->slots[i] - 1], p)) {
        i = (i + 1) & (((size_t)1 << g->slot_bits) - 1);
    }
    return &g->slots[i];
}

static void make_room(segment_graph *g, int32_t points) {
    while ((int64_t)1 << g->slot_bits < 4 * (int64_t)points + 4) {
        g->slot_bits++;
    }
    scope_free(g->scope, g->slots);
    g->slots = NEW_ZEROED(g->scope, int32_t, (size_t)1 << g->slot_bits);
    for (int32_t i = 0; i < g->points.count; i++) {
        *slot_of(g, g->points.items[i]) = i + 1;
    }
}

int32_t segment_graph_point(segment_graph *g, point p) {
    if (2 * (int64_t)g->points.count >= (int64_t)1 << g->slot_bits) {
        make_room(g, g->points.count);
    }
    int32_t *slot = slot_of(g, p);
    if (!*slot) {
        PUSH(g->scope, g->points, p);
        *slot = g->points.count;
    }
    return *slot - 1;
}

segment_graph segment_graph_of(scope *s, const segment_list *segments) {
    segment_graph g = {.scope = scope_open(s)};
    g.points.items = NEW(g.scope, point, segments->count); /* as many as closed loops have */
    g.points.capacity = segments->count;
    make_room(&g, segments->count);
    g.segments.items = NEW(g.scope, graph_segment, segments->count);
    g.segments.count = g.segments.capacity = segments->count;
    for (int32_t i = 0; i < segments->count; i++) {
        segment e = segments->items[i];
        int32_t from = segment_graph_point(&g, e.from);
        g.segments.items[i] = (graph_segment){from, segment_graph_point(&g, e.to), e.weight};
    }
    return g;
}

void segment_graph_drop_loose_ends(segment_graph *g) {
    int32_t *degrees = NEW_ZEROED(g->scope, int32_t, g->points.count), kept = 0;
    graph_segment *all = g->segments.items;
    for (int32_t i = 0; i < g->segments.count; i++) {
        degrees[all[i].from] += all[i].from != all[i].to;
        degrees[all[i].to] += all[i].from != all[i].to;
    }
    for (int32_t i = 0; i < g->segments.count; i++) {
        all[kept] = all[i];
        kept += all[i].from != all[i].to && degrees[all[i].from] > 1 && degrees[all[i].to] > 1;
    }
    g->segments.count = kept;
    scope_free(g->scope, degrees);
}
