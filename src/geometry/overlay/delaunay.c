#include "geometry/overlay/delaunay.h"

#include "base/random.h"

/* A little outside the lattice, so that no vertex lies on the frame. */
enum { FRAME = LATTICE_LIMIT + 4096 };

static inline int32_t add_edge(delaunay *d, int32_t from, int32_t to) {
    PUSH(d->scope, d->edges, (half_edge){.origin = from, .next = NONE});
    PUSH(d->scope, d->edges, (half_edge){.origin = to, .next = NONE});
    return d->edges.count - 2;
}

static void close_triangle(delaunay *d, int32_t a, int32_t b, int32_t c) {
    d->edges.items[a].next = b;
    d->edges.items[b].next = c;
    d->edges.items[c].next = a;
}

void delaunay_clear(delaunay *d) {
    d->vertices.count = d->edges.count = d->recent = 0;
    const point frame[4] = {{-FRAME, -FRAME}, {FRAME, -FRAME}, {FRAME, FRAME}, {-FRAME, FRAME}};
    for (int32_t i = 0; i < 4; i++) {
        int32_t edge = add_edge(d, i, (i + 1) % 4);
        d->edges.items[edge].fixed = d->edges.items[edge ^ 1].fixed = true;
        PUSH(d->scope, d->vertices, (delaunay_vertex){frame[i], edge});
    }
    int32_t diagonal = add_edge(d, 2, 0);
    close_triangle(d, 0, 2, diagonal);
    close_triangle(d, 4, 6, diagonal ^ 1);
}

delaunay *delaunay_new(scope *s, int32_t expected_vertices) {
    delaunay *d = NEW_ZEROED(s, delaunay, 1);
    d->scope = s;
    d->vertices.capacity = expected_vertices + 4;
    d->vertices.items = NEW(s, delaunay_vertex, d->vertices.capacity);
    d->edges.capacity = 6 * d->vertices.capacity;
    d->edges.items = NEW(s, half_edge, d->edges.capacity);
    delaunay_clear(d);
    return d;
}

/* Differences are below 2^30, so each factor fits 61 bits and the sum 124: the test is exact. */
static bool in_circle(point a, point b, point c, point p) {
    a = point_minus(a, p);
    b = point_minus(b, p);
    c = point_minus(c, p);
    return (__int128)point_dot(a, a) * point_cross(b, c) +
               (__int128)point_dot(b, b) * point_cross(c, a) +
               (__int128)point_dot(c, c) * point_cross(a, b) >
           0;
}

static inline void flip(delaunay *d, int32_t edge) {
    half_edge *edges = d->edges.items;
    int32_t twin = edge ^ 1;
    int32_t left_1 = edges[edge].next, left_2 = edges[left_1].next;
    int32_t right_1 = edges[twin].next, right_2 = edges[right_1].next;
    d->vertices.items[edges[edge].origin].edge = right_1;
    d->vertices.items[edges[twin].origin].edge = left_1;
    edges[edge].origin = edges[right_2].origin;
    edges[twin].origin = edges[left_2].origin;
    close_triangle(d, edge, left_2, right_1);
    close_triangle(d, twin, right_2, left_1);
}

static inline bool needs_flip(const delaunay *d, int32_t edge, point apex) {
    return !d->edges.items[edge].fixed &&
           in_circle(delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1), apex,
                     delaunay_apex(d, edge ^ 1));
}

static void flip_suspects(delaunay *d) {
    while (d->suspects.count > 0) {
        int32_t edge = d->suspects.items[--d->suspects.count];
        if (needs_flip(d, edge, delaunay_apex(d, edge))) {
            for (int side = 0; side < 2; side++) {
                PUSH(d->scope, d->suspects, delaunay_next(d, edge ^ side));
                PUSH(d->scope, d->suspects, delaunay_previous(d, edge ^ side));
            }
            flip(d, edge);
        }
    }
}

/* Goes once around a new vertex. Only the edges opposite it can need a flip, which makes them its
 * own and puts two others opposite it. */
static void flip_around(delaunay *d, int32_t vertex) {
    point p = d->vertices.items[vertex].at;
    int32_t first = d->vertices.items[vertex].edge;
    for (int32_t spoke = first;;) {
        int32_t opposite = delaunay_next(d, spoke);
        if (needs_flip(d, opposite, p)) {
            flip(d, opposite);
        } else if ((spoke = delaunay_next(d, opposite) ^ 1) == first) {
            return;
        }
    }
}

static int64_t side_of(const delaunay *d, int32_t edge, point p) {
    return orient(delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1), p);
}

/* A walk that always prefers one exit can circle once edges are fixed, so where both lead towards
 * the point it tosses a coin. */
static int32_t find_triangle(delaunay *d, point p) {
    int32_t edge = side_of(d, d->recent, p) < 0 ? d->recent ^ 1 : d->recent;
    for (uint64_t coins = d->random;;) {
        point from = point_minus(delaunay_origin(d, edge), p);
        point to = point_minus(delaunay_origin(d, edge ^ 1), p);
        point apex = point_minus(delaunay_apex(d, edge), p);
        bool by_next = point_cross(to, apex) < 0, by_previous = point_cross(apex, from) < 0;
        if (!(by_next | by_previous)) {
            d->random = coins;
            return edge;
        }
        by_next &= !by_previous | (bool)(random_bits(&coins) & 1);
        int32_t next = delaunay_next(d, edge), previous = delaunay_next(d, next);
        edge = (previous + ((next - previous) & -by_next)) ^ 1;
    }
}

int32_t delaunay_locate(delaunay *d, point p) {
    return d->recent = find_triangle(d, p);
}

/* The vertex lies on `edge`, so the triangle between them is flat: a flip removes it. */
static void split_edge(delaunay *d, int32_t edge) {
    half_edge *edges = d->edges.items;
    int32_t halves[2] = {delaunay_next(d, edge) ^ 1, delaunay_previous(d, edge) ^ 1};
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < 2; i++) {
            edges[halves[i] ^ side].weight = edges[edge ^ side].weight;
            edges[halves[i] ^ side].fixed = edges[edge ^ side].fixed;
        }
        edges[edge ^ side].weight = 0;
        edges[edge ^ side].fixed = false;
    }
    flip(d, edge);
}

int32_t delaunay_insert(delaunay *d, point p) {
    int32_t sides[3] = {find_triangle(d, p)}, spokes[3];
    sides[1] = delaunay_next(d, sides[0]);
    sides[2] = delaunay_next(d, sides[1]);
    for (int i = 0; i < 3; i++) {
        if (point_equal(delaunay_origin(d, sides[i]), p)) {
            d->recent = sides[i];
            return d->edges.items[sides[i]].origin;
        }
    }
    int32_t vertex = d->vertices.count;
    for (int i = 0; i < 3; i++) {
        spokes[i] = add_edge(d, vertex, d->edges.items[sides[i]].origin);
    }
    PUSH(d->scope, d->vertices, (delaunay_vertex){p, spokes[0]});
    for (int i = 0; i < 3; i++) {
        close_triangle(d, spokes[i], sides[i], spokes[(i + 1) % 3] ^ 1);
    }
    for (int i = 0; i < 3; i++) {
        if (side_of(d, sides[i], p) == 0) {
            split_edge(d, sides[i]);
        }
    }
    flip_around(d, vertex);
    d->recent = d->vertices.items[vertex].edge;
    return vertex;
}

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

/* Neither vertex may be the frame's. */
static inline int32_t find_edge(const delaunay *d, int32_t from, int32_t to) {
    int32_t first = d->vertices.items[from].edge, edge = first;
    while (d->edges.items[edge ^ 1].origin != to) {
        if ((edge = delaunay_next(d, edge ^ 1)) == first) {
            return NONE;
        }
    }
    return edge;
}

/* Lists the edges in the way as far as the next vertex on the segment, and returns that vertex. */
static int32_t trace(delaunay *d, int32_t first, point from, point to) {
    d->crossed.count = 0;
    for (int32_t edge = first;;) {
        PUSH(d->scope, d->crossed, edge);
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

/* Only the diagonal of a convex quadrilateral can be flipped; the others wait for the next pass. */
static void flip_out_of_the_way(delaunay *d, point from, point to) {
    while (d->crossed.count > 0) {
        int32_t left = 0;
        for (int32_t i = 0; i < d->crossed.count; i++) {
            int32_t edge = d->crossed.items[i];
            point a = delaunay_apex(d, edge), b = delaunay_apex(d, edge ^ 1);
            if (segments_cross(a, b, delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1))) {
                flip(d, edge);
                if (!segments_cross(a, b, from, to)) {
                    PUSH(d->scope, d->suspects, edge);
                    continue;
                }
            }
            d->crossed.items[left++] = edge;
        }
        d->crossed.count = left;
    }
}

static int32_t make_edge_towards(delaunay *d, int32_t first, point to) {
    point from = vertex_at(d, first);
    int32_t edge = edge_towards(d, first, to);
    if (orient(from, delaunay_origin(d, edge ^ 1), to) == 0) {
        return edge;
    }
    int32_t reached = trace(d, delaunay_next(d, edge), from, to);
    flip_out_of_the_way(d, from, vertex_at(d, reached));
    return find_edge(d, first, reached);
}

int32_t delaunay_edges_in_the_way(delaunay *d, int32_t first, int32_t last) {
    point from = vertex_at(d, first), to = vertex_at(d, last);
    int32_t edge = edge_towards(d, first, to);
    if (orient(from, delaunay_origin(d, edge ^ 1), to) == 0) {
        return 0;
    }
    trace(d, delaunay_next(d, edge), from, to);
    return d->crossed.count;
}

static void fix(delaunay *d, int32_t edge, int32_t weight) {
    d->edges.items[edge].fixed = d->edges.items[edge ^ 1].fixed = true;
    d->edges.items[edge].weight += weight;
}

bool delaunay_constrain_if_edge(delaunay *d, int32_t first, int32_t last, int32_t weight) {
    int32_t edge = find_edge(d, first, last);
    if (edge != NONE) {
        fix(d, edge, weight);
    }
    return edge != NONE;
}

void delaunay_constrain(delaunay *d, int32_t first, int32_t last, int32_t weight) {
    while (first != last) {
        int32_t edge = make_edge_towards(d, first, vertex_at(d, last));
        fix(d, edge, weight);
        first = d->edges.items[edge ^ 1].origin;
        flip_suspects(d);
    }
}

int32_t delaunay_edge_between(delaunay *d, point from, point to) {
    int32_t edge = edge_towards(d, delaunay_insert(d, from), to);
    return point_equal(delaunay_origin(d, edge ^ 1), to) ? edge : NONE;
}
