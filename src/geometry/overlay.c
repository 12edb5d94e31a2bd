#include "geometry/overlay.h"

#include "base/random.h"
#include "base/sort.h"

/* A part of a segment that is still to be fixed, with its weights forwards and backwards. */
typedef struct stretch {
    int32_t from, to, weights[2];
} stretch;

typedef struct overlay {
    delaunay *d;
    ARRAY(stretch) pending;
    index_list crossed;
    int64_t crossings_left;
} overlay;

static spot vertex_at(const delaunay *d, int32_t vertex) {
    return d->vertices.items[vertex].at;
}

/* The edge that leaves `from` towards `to`, or else the one whose triangle that way leads into. */
static int32_t edge_towards(const delaunay *d, int32_t from, spot to) {
    spot at = vertex_at(d, from);
    for (int32_t edge = d->vertices.items[from].edge;; edge = delaunay_previous(d, edge) ^ 1) {
        if (orient(at, delaunay_origin(d, edge ^ 1), to) >= 0 &&
            orient(at, delaunay_apex(d, edge), to) < 0) {
            return edge;
        }
    }
}

/* Lists the edges in the way as far as the next vertex on the stretch, and returns that vertex.
 * Returns NONE if the last edge listed is fixed. */
static int32_t trace(overlay *o, int32_t first, spot from, spot to) {
    const delaunay *d = o->d;
    o->crossed.count = 0;
    for (int32_t edge = first;;) {
        PUSH(d->scope, o->crossed, edge);
        if (d->edges.items[edge].fixed) {
            return NONE;
        }
        int32_t beyond = delaunay_previous(d, edge ^ 1);
        int64_t side = orient(from, to, delaunay_origin(d, beyond));
        if (side == 0) {
            return d->edges.items[beyond].origin;
        }
        edge = side > 0 ? delaunay_next(d, edge ^ 1) : beyond;
    }
}

static void flip_out_of_the_way(overlay *o, spot from, spot to) {
    delaunay *d = o->d;
    while (o->crossed.count > 0) {
        int32_t left = 0;
        for (int32_t i = 0; i < o->crossed.count; i++) {
            int32_t edge = o->crossed.items[i];
            spot a = delaunay_apex(d, edge), b = delaunay_apex(d, edge ^ 1);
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

/* An end close to the crossing stands in for it, or two segments could bend each other forever. */
static int32_t crossing_vertex(delaunay *d, stretch a, stretch b) {
    spot from = vertex_at(d, a.from), to = vertex_at(d, a.to);
    double before = (double)orient(vertex_at(d, b.from), vertex_at(d, b.to), from);
    double after = (double)orient(vertex_at(d, b.from), vertex_at(d, b.to), to);
    vec crossing = vec_between(vec_of(from), vec_of(to), before / (before - after));
    const int32_t ends[4] = {a.from, a.to, b.from, b.to};
    int32_t nearest = NONE;
    double gap = 1.5;
    for (int i = 0; i < 4; i++) {
        double distance = vec_distance(crossing, vec_of(vertex_at(d, ends[i])));
        if (distance < gap) {
            gap = distance;
            nearest = ends[i];
        }
    }
    return nearest != NONE ? nearest : delaunay_insert(d, spot_nearest(crossing));
}

static void split_both(overlay *o, stretch a, int32_t edge) {
    delaunay *d = o->d;
    if (--o->crossings_left < 0) {
        scope_fail(d->scope, TETHER_TOO_LARGE, "",
                   "The map's outlines cross each other too often. Simplify the map, or raise "
                   "tolerance.");
    }
    half_edge *forward = &d->edges.items[edge], *back = &d->edges.items[edge ^ 1];
    stretch both[2] = {a, {forward->origin, back->origin, {forward->weight, back->weight}}};
    forward->fixed = back->fixed = false;
    forward->weight = back->weight = 0;
    d->recent = edge;
    int32_t middle = crossing_vertex(d, both[0], both[1]);
    PUSH(d->scope, d->suspects, edge);
    delaunay_restore(d);
    for (int i = 0; i < 2; i++) {
        stretch first = both[i], second = both[i];
        first.to = second.from = middle;
        PUSH(d->scope, o->pending, first);
        PUSH(d->scope, o->pending, second);
    }
}

static void fix_stretch(overlay *o, stretch rest) {
    delaunay *d = o->d;
    spot to = vertex_at(d, rest.to);
    while (rest.from != rest.to) {
        spot from = vertex_at(d, rest.from);
        int32_t edge = edge_towards(d, rest.from, to);
        if (orient(from, delaunay_origin(d, edge ^ 1), to) != 0) {
            int32_t reached = trace(o, delaunay_next(d, edge), from, to);
            if (reached == NONE) {
                split_both(o, rest, LAST(o->crossed));
                return;
            }
            flip_out_of_the_way(o, from, vertex_at(d, reached));
            edge = edge_towards(d, rest.from, to);
        }
        for (int side = 0; side < 2; side++) {
            d->edges.items[edge ^ side].fixed = true;
            d->edges.items[edge ^ side].weight += rest.weights[side];
        }
        rest.from = d->edges.items[edge ^ 1].origin;
        delaunay_restore(d);
    }
}

static spot segment_end(const segment_list *segments, int32_t end) {
    return end % 2 ? segments->items[end / 2].to : segments->items[end / 2].from;
}

/* Random rounds keep flips few on regular outlines; Hilbert order within one keeps walks short. */
static int32_t *insert_ends(delaunay *d, const segment_list *segments) {
    int32_t count = 2 * segments->count;
    uint32_t *keys = NEW(d->scope, uint32_t, count);
    for (int32_t end = 0; end < count; end++) {
        spot p = segment_end(segments, end);
        uint64_t hash = scramble((uint64_t)(uint32_t)p.x << 32 | (uint32_t)p.y);
        uint32_t round = 10 - (uint32_t)__builtin_ctzll(hash | 1U << 30) / 3;
        keys[end] = round << 28 | hilbert_key(p);
    }
    int32_t *order = sort_order(d->scope, keys, count);
    scope_free(d->scope, keys);
    int32_t *vertices = NEW(d->scope, int32_t, count);
    for (int32_t i = 0, vertex = 0; i < count; i++) {
        spot p = segment_end(segments, order[i]);
        if (!spot_equal(p, vertex_at(d, vertex))) {
            vertex = delaunay_insert(d, p);
        }
        vertices[order[i]] = vertex;
    }
    scope_free(d->scope, order);
    return vertices;
}

delaunay *overlay_build(scope *s, const segment_list *segments) {
    overlay o = {.d = delaunay_new(s, segments->count),
                 .crossings_left = 1000000 + 64 * (int64_t)segments->count};
    int32_t *vertices = insert_ends(o.d, segments);
    for (int32_t i = 0; i < segments->count; i++) {
        fix_stretch(&o,
                    (stretch){vertices[2 * i], vertices[2 * i + 1], {segments->items[i].weight}});
        while (o.pending.count > 0) {
            fix_stretch(&o, o.pending.items[--o.pending.count]);
        }
    }
    scope_free(s, vertices);
    return o.d;
}
