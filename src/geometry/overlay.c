/* The arrangement of a set of segments, held as a constrained Delaunay triangulation. Unions and
 * differences of polygons are the triangles with a positive winding number. */
#include "geometry/overlay.h"

#include "base/random.h"
#include "base/sort.h"
#include "geometry/hilbert.h"
#include "geometry/snap_rounding.h"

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

/* Most segments are edges already. The others go in at random, so that each of many parallel ones
 * is soon shielded by its neighbours from the edges that would cross them all. */
static void constrain_all(delaunay *d, const segment_graph *g, const int32_t *vertices) {
    ARRAY(graph_segment) missing = {0};
    for (int32_t i = 0; i < g->segments.count; i++) {
        graph_segment e = g->segments.items[i];
        e = (graph_segment){vertices[e.from], vertices[e.to], e.weight};
        if (!delaunay_constrain_if_edge(d, e.from, e.to, e.weight)) {
            PUSH(d->scope, missing, e);
        }
    }
    for (uint64_t random = 0; missing.count > 0; missing.count--) {
        graph_segment *e = &missing.items[random_below(&random, missing.count)];
        delaunay_constrain(d, e->from, e->to, e->weight);
        *e = LAST(missing);
    }
    scope_free(d->scope, missing.items);
}

delaunay *overlay_of_graph(scope *s, const segment_graph *g) {
    const graph_segment *begin = g->segments.items, *end = begin + g->segments.count;
    /* At first whether a point is in use, and then its vertex. */
    int32_t *vertices = NEW_ZEROED(s, int32_t, g->points.count), used = 0;
    for (const graph_segment *e = begin; e < end; e++) {
        used += !vertices[e->from] + !vertices[e->to];
        vertices[e->from] = vertices[e->to] = true;
    }
    int32_t *order = insertion_order(s, &g->points);
    delaunay *d = delaunay_new(s, used + used / 8);
    for (int32_t i = 0; i < g->points.count; i++) {
        if (vertices[order[i]]) {
            vertices[order[i]] = delaunay_insert(d, g->points.items[order[i]]);
        }
    }
    constrain_all(d, g, vertices);
    scope_free(s, order);
    scope_free(s, vertices);
    return d;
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
