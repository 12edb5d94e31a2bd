#include "geometry/overlay.h"

#include "base/random.h"
#include "base/sort.h"
#include "geometry/snap_rounding.h"

typedef struct overlay {
    delaunay *d;
    index_list crossed;
} overlay;

static point vertex_at(const delaunay *d, int32_t vertex) {
    return d->vertices.items[vertex].at;
}

/* The edge that leaves `from` towards `to`, or else the one whose triangle that way leads into. */
static int32_t edge_towards(const delaunay *d, int32_t from, point to) {
    point at = vertex_at(d, from);
    for (int32_t edge = d->vertices.items[from].edge;; edge = delaunay_previous(d, edge) ^ 1) {
        if (orient(at, delaunay_origin(d, edge ^ 1), to) >= 0 &&
            orient(at, delaunay_apex(d, edge), to) < 0) {
            return edge;
        }
    }
}

/* Lists the edges in the way as far as the next vertex on the segment, and returns that vertex. */
static int32_t trace(overlay *o, int32_t first, point from, point to) {
    const delaunay *d = o->d;
    o->crossed.count = 0;
    for (int32_t edge = first;;) {
        PUSH(d->scope, o->crossed, edge);
        if (d->edges.items[edge].fixed) {
            scope_fail(d->scope, TETHER_INTERNAL, "",
                       "Two of the map's outlines still cross. Please report this map.");
        }
        int32_t beyond = delaunay_previous(d, edge ^ 1);
        int64_t side = orient(from, to, delaunay_origin(d, beyond));
        if (side == 0) {
            return d->edges.items[beyond].origin;
        }
        edge = side > 0 ? delaunay_next(d, edge ^ 1) : beyond;
    }
}

static void flip_out_of_the_way(overlay *o, point from, point to) {
    delaunay *d = o->d;
    while (o->crossed.count > 0) {
        int32_t left = 0;
        for (int32_t i = 0; i < o->crossed.count; i++) {
            int32_t edge = o->crossed.items[i];
            point a = delaunay_apex(d, edge), b = delaunay_apex(d, edge ^ 1);
            if (segments_cross(a, b, delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1))) {
                delaunay_flip(d, edge);
                if (!segments_cross(a, b, from, to)) {
                    PUSH(d->scope, d->suspects, edge);
                    continue;
                }
            }
            o->crossed.items[left++] = edge;
        }
        o->crossed.count = left;
    }
}

static void fix_segment(overlay *o, int32_t first, int32_t last, int32_t weight) {
    delaunay *d = o->d;
    point to = vertex_at(d, last);
    while (first != last) {
        point from = vertex_at(d, first);
        int32_t edge = edge_towards(d, first, to);
        if (orient(from, delaunay_origin(d, edge ^ 1), to) != 0) {
            flip_out_of_the_way(o, from, vertex_at(d, trace(o, delaunay_next(d, edge), from, to)));
            edge = edge_towards(d, first, to);
        }
        d->edges.items[edge].fixed = d->edges.items[edge ^ 1].fixed = true;
        d->edges.items[edge].weight += weight;
        first = d->edges.items[edge ^ 1].origin;
        delaunay_restore(d);
    }
}

static point segment_end(const segment_list *segments, int32_t end) {
    return end % 2 ? segments->items[end / 2].to : segments->items[end / 2].from;
}

/* Random rounds keep flips few on regular outlines; Hilbert order within one keeps walks short. */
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
        if (!point_equal(p, vertex_at(d, vertex))) {
            vertex = delaunay_insert(d, p);
        }
        vertices[order[i]] = vertex;
    }
    scope_free(d->scope, order);
    return vertices;
}

delaunay *overlay_build(scope *s, const segment_list *segments) {
    overlay o = {.d = delaunay_new(s, segments->count)};
    int32_t *vertices = insert_ends(o.d, segments);
    for (int32_t i = 0; i < segments->count; i++) {
        fix_segment(&o, vertices[2 * i], vertices[2 * i + 1], segments->items[i].weight);
    }
    scope_free(s, vertices);
    return o.d;
}

delaunay *overlay_build_crossing(scope *s, const segment_list *segments) {
    segment_list pieces = snap_round(s, segments);
    delaunay *d = overlay_build(s, &pieces);
    scope_free(s, pieces.items);
    return d;
}
