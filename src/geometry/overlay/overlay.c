#include "geometry/overlay/overlay.h"

#include "base/random.h"
#include "base/sort.h"
#include "geometry/hilbert.h"
#include "geometry/overlay/snap_rounding.h"

enum { MANY_MISSING = 256, SAMPLES = 16, MANY_IN_THE_WAY = 32 };

/* The biased randomised insertion order of Amenta, Choi and Rote. Random rounds, each eight times
 * the last, keep flips few on regular outlines; Hilbert order within a round keeps walks short. */
static int32_t *insertion_order(scope *s, const point_list *points) {
    uint32_t *keys = hilbert_keys(s, points->items, points->count);
    for (int32_t i = 0; i < points->count; i++) {
        uint64_t hash = scramble(point_key(points->items[i]));
        keys[i] |= (10 - (uint32_t)__builtin_ctzll(hash | 1U << 30) / 3) << HILBERT_BITS;
    }
    int32_t *order = sort_order(s, keys, points->count);
    scope_free(s, keys);
    return order;
}

typedef struct triangulator {
    scope *scratch;
    const segment_graph *graph;
    delaunay *d;
    int32_t *vertices; /* for each of the graph's points; NONE if no segment has it */
    int32_t vertex_count;
    const int32_t *order;
    bool *is_fixed;     /* for each segment */
    index_list missing; /* those that were no edges once all points were in */
} triangulator;

static void insert_points(triangulator *t) {
    for (int32_t i = 0; i < t->graph->points.count; i++) {
        int32_t index = t->order[i];
        if (t->vertices[index] != NONE) {
            t->vertices[index] = delaunay_insert(t->d, t->graph->points.items[index]);
        }
    }
}

static graph_segment between_vertices(const triangulator *t, int32_t index) {
    graph_segment e = t->graph->segments.items[index];
    return (graph_segment){t->vertices[e.from], t->vertices[e.to], e.weight};
}

static void fix_edges_that_exist(triangulator *t) {
    t->missing.count = 0;
    for (int32_t i = 0; i < t->graph->segments.count; i++) {
        graph_segment e = between_vertices(t, i);
        if (!t->is_fixed[i] && e.from != e.to &&
            !delaunay_constrain_if_edge(t->d, e.from, e.to, e.weight)) {
            PUSH(t->scratch, t->missing, i);
        }
    }
}

/* Flipping k edges out of a segment's way takes up to k^2 steps. */
static bool flips_are_costly(triangulator *t) {
    uint64_t random = 0;
    int64_t crossed = 0;
    for (int i = 0; i < SAMPLES && t->missing.count >= MANY_MISSING; i++) {
        graph_segment e =
            between_vertices(t, t->missing.items[random_below(&random, t->missing.count)]);
        crossed += delaunay_edges_in_the_way(t->d, e.from, e.to);
    }
    return crossed > (int64_t)SAMPLES * MANY_IN_THE_WAY;
}

/* Each goes in with its ends, so that of many parallel ones the earlier shield it. */
static void insert_missing_first(triangulator *t) {
    const point *points = t->graph->points.items;
    point_list middles = {0};
    for (int32_t i = 0; i < t->missing.count; i++) {
        graph_segment e = t->graph->segments.items[t->missing.items[i]];
        PUSH(t->scratch, middles,
             point_nearest(vec_between(vec_of(points[e.from]), vec_of(points[e.to]), 0.5)));
    }
    const int32_t *order = insertion_order(t->scratch, &middles);
    for (int32_t i = 0; i < t->missing.count; i++) {
        int32_t index = t->missing.items[order[i]];
        graph_segment e = t->graph->segments.items[index];
        int32_t from = delaunay_insert(t->d, points[e.from]);
        delaunay_constrain(t->d, from, delaunay_insert(t->d, points[e.to]), e.weight);
        t->is_fixed[index] = true;
    }
}

/* At random, so that each of many parallel ones is soon shielded by its neighbours from the edges
 * that would cross them all. */
static void fix_missing(triangulator *t) {
    for (uint64_t random = 0; t->missing.count > 0; t->missing.count--) {
        int32_t *index = &t->missing.items[random_below(&random, t->missing.count)];
        graph_segment e = between_vertices(t, *index);
        delaunay_constrain(t->d, e.from, e.to, e.weight);
        *index = LAST(t->missing);
    }
}

static void note_points_in_use(triangulator *t) {
    const segment_graph *g = t->graph;
    for (int32_t i = 0; i < g->points.count; i++) {
        t->vertices[i] = NONE;
    }
    for (int32_t i = 0; i < g->segments.count; i++) {
        const graph_segment *e = &g->segments.items[i];
        t->vertex_count += (t->vertices[e->from] == NONE) + (t->vertices[e->to] == NONE);
        t->vertices[e->from] = t->vertices[e->to] = 0;
    }
}

/* Most segments are edges once the points are in. If many others are far from it, it starts again
 * with those. */
delaunay *overlay_of_graph(scope *s, const segment_graph *g) {
    scope *scratch = scope_open(s);
    triangulator t = {.scratch = scratch,
                      .graph = g,
                      .vertices = NEW(scratch, int32_t, g->points.count),
                      .order = insertion_order(scratch, &g->points),
                      .is_fixed = NEW_ZEROED(scratch, bool, g->segments.count)};
    note_points_in_use(&t);
    t.d = delaunay_new(s, t.vertex_count + t.vertex_count / 8);
    insert_points(&t);
    fix_edges_that_exist(&t);
    if (flips_are_costly(&t)) {
        delaunay_clear(t.d);
        insert_missing_first(&t);
        insert_points(&t);
        fix_edges_that_exist(&t);
    }
    fix_missing(&t);
    scope_close(scratch);
    return t.d;
}

delaunay *overlay_build(scope *s, const segment_list *segments) {
    segment_graph g = segment_graph_of(s, segments);
    delaunay *d = overlay_of_graph(s, &g);
    scope_close(g.scope);
    return d;
}

delaunay *overlay_build_crossing(scope *s, const segment_list *segments) {
    segment_graph g = snap_round(s, segments);
    delaunay *d = overlay_of_graph(s, &g);
    scope_close(g.scope);
    return d;
}

bool *overlay_wound_at_least(scope *s, const delaunay *d, int32_t times) {
    typedef struct {
        int32_t edge, winding;
    } visit;
    const half_edge *edges = d->edges.items;
    bool *inside = NEW_ZEROED(s, bool, d->edges.count), *seen = NEW_ZEROED(s, bool, d->edges.count);
    ARRAY(visit) stack = {0};
    PUSH(s, stack, (visit){0, 0});
    while (stack.count > 0) {
        visit top = stack.items[--stack.count];
        for (int32_t edge = top.edge; !seen[edge]; edge = edges[edge].next) {
            seen[edge] = true;
            inside[edge] = top.winding >= times;
            if (!seen[edge ^ 1] && edges[edge ^ 1].next != NONE) {
                int32_t change = edges[edge ^ 1].weight - edges[edge].weight;
                PUSH(s, stack, (visit){edge ^ 1, top.winding + change});
            }
        }
    }
    scope_free(s, stack.items);
    scope_free(s, seen);
    return inside;
}

int32_t *overlay_faces(scope *s, const delaunay *d, int32_t *face_count) {
    const half_edge *edges = d->edges.items;
    int32_t *faces = NEW(s, int32_t, d->edges.count);
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        faces[edge] = NONE;
    }
    index_list stack = {0};
    *face_count = 0;
    for (int32_t seed = 0; seed < d->edges.count; seed++) {
        if (faces[seed] != NONE || edges[seed].next == NONE) {
            continue;
        }
        for (PUSH(s, stack, seed); stack.count > 0;) {
            for (int32_t edge = stack.items[--stack.count]; faces[edge] == NONE;
                 edge = edges[edge].next) {
                faces[edge] = *face_count;
                if (!edges[edge].fixed && faces[edge ^ 1] == NONE) {
                    PUSH(s, stack, edge ^ 1);
                }
            }
        }
        ++*face_count;
    }
    scope_free(s, stack.items);
    return faces;
}

static int32_t next_on_border(const delaunay *d, const bool *inside, int32_t edge) {
    edge = delaunay_next(d, edge);
    while (inside[edge ^ 1]) {
        edge = delaunay_next(d, edge ^ 1);
    }
    return edge;
}

segment_list overlay_border(scope *s, const delaunay *d, const bool *inside) {
    segment_list border = {0};
    bool *seen = NEW_ZEROED(s, bool, d->edges.count);
    for (int32_t first = 0; first < d->edges.count; first++) {
        if (!inside[first] || inside[first ^ 1]) {
            continue;
        }
        int32_t ring = border.count;
        for (int32_t edge = first; !seen[edge]; edge = next_on_border(d, inside, edge)) {
            seen[edge] = true;
            point from = delaunay_origin(d, edge), to = delaunay_origin(d, edge ^ 1);
            if (border.count > ring && orient(LAST(border).from, from, to) == 0) {
                LAST(border).to = to;
            } else {
                PUSH(s, border, (segment){from, to, 1});
            }
        }
        if (border.count > ring + 1 &&
            orient(LAST(border).from, LAST(border).to, border.items[ring].to) == 0) {
            border.items[ring].from = border.items[--border.count].from;
        }
    }
    scope_free(s, seen);
    return border;
}

bool overlay_has_fixed_edge_inside(const delaunay *d, const bool *inside) {
    for (int32_t edge = 0; edge < d->edges.count; edge += 2) {
        if (inside[edge] && inside[edge ^ 1] && d->edges.items[edge].fixed) {
            return true;
        }
    }
    return false;
}

void overlay_add_box(scope *s, box b, int32_t weight, segment_list *segments) {
    const point corners[4] = {b.min, {b.max.x, b.min.y}, b.max, {b.min.x, b.max.y}};
    for (int i = 0; i < 4; i++) {
        PUSH(s, *segments, (segment){corners[i], corners[(i + 1) % 4], weight});
    }
}
