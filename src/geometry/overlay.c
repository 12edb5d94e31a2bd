/* The arrangement of a set of segments, held as a constrained Delaunay triangulation. Unions and
 * differences of polygons are the triangles with a positive winding number. */
#include "geometry/overlay.h"

#include "base/random.h"
#include "base/sort.h"
#include "geometry/snap_rounding.h"

static point segment_end(const segment_list *segments, int32_t end) {
    return end % 2 ? segments->items[end / 2].to : segments->items[end / 2].from;
}

/* The biased randomised insertion order of Amenta, Choi and Rote. Random rounds, each eight times
 * the last, keep flips few on regular outlines; Hilbert order within a round keeps walks short. */
static int32_t *insert_ends(delaunay *d, const segment_list *segments) {
    int32_t count = 2 * segments->count;
    uint32_t *keys = NEW(d->scope, uint32_t, count);
    for (int32_t end = 0; end < count; end++) {
        point p = segment_end(segments, end);
        uint64_t hash = scramble((uint64_t)(uint32_t)p.x << 32 | (uint32_t)p.y);
        uint32_t round = 10 - (uint32_t)__builtin_ctzll(hash | 1U << 30) / 3;
        keys[end] = round << 28 | hilbert_key(p);
    }
    int32_t *order = sort_order(d->scope, keys, count);
    scope_free(d->scope, keys);
    int32_t *vertices = NEW(d->scope, int32_t, count);
    for (int32_t i = 0, vertex = 0; i < count; i++) {
        point p = segment_end(segments, order[i]);
        if (!point_equal(p, d->vertices.items[vertex].at)) {
            vertex = delaunay_insert(d, p);
        }
        vertices[order[i]] = vertex;
    }
    scope_free(d->scope, order);
    return vertices;
}

delaunay *overlay_build(scope *s, const segment_list *segments) {
    delaunay *d = delaunay_new(s, segments->count);
    int32_t *vertices = insert_ends(d, segments);
    for (int32_t i = 0; i < segments->count; i++) {
        delaunay_constrain(d, vertices[2 * i], vertices[2 * i + 1], segments->items[i].weight);
    }
    scope_free(s, vertices);
    return d;
}

delaunay *overlay_build_crossing(scope *s, const segment_list *segments) {
    segment_list pieces = snap_round(s, segments);
    delaunay *d = overlay_build(s, &pieces);
    scope_free(s, pieces.items);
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
