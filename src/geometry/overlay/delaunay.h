/* A constrained Delaunay triangulation of a frame around the lattice. Points go in one at a time by
 * Lawson's flips, and segments by flipping away the edges that cross them, as Sloan does. Half-edge
 * e has the twin e ^ 1 and its triangle on the left; a flip keeps every number. */
#pragma once

#include "geometry/lattice.h"

typedef struct half_edge {
    int32_t origin;
    int32_t next;        /* NONE outside the frame */
    int32_t weight : 31; /* of the segments that run along it in its direction */
    uint32_t fixed : 1;
} half_edge;

typedef struct delaunay_vertex {
    point at;
    int32_t edge; /* one that leaves it */
} delaunay_vertex;

typedef struct delaunay {
    scope *scope;
    ARRAY(delaunay_vertex) vertices;
    ARRAY(half_edge) edges;
    index_list suspects; /* edges that may break the Delaunay rule */
    index_list crossed;  /* edges in the way of the segment being fixed */
    int32_t recent;      /* where the next point's search starts */
    uint64_t random;
} delaunay;

/* Half-edge 0 runs along the inside of the frame. */
delaunay *delaunay_new(scope *s, int32_t expected_vertices);
/* Leaves only the frame. */
void delaunay_clear(delaunay *d);
/* A half-edge of a triangle that contains p. The search starts where the last one ended. */
int32_t delaunay_locate(delaunay *d, point p);
/* Returns the vertex at p, which may have existed. */
int32_t delaunay_insert(delaunay *d, point p);
/* Joins two vertices by a chain of fixed edges, and adds to their weight. It may cross no other. */
void delaunay_constrain(delaunay *d, int32_t first, int32_t last, int32_t weight);
/* The same, if one edge joins them already. */
bool delaunay_constrain_if_edge(delaunay *d, int32_t first, int32_t last, int32_t weight);
/* How many edges delaunay_constrain() would have to flip first. */
int32_t delaunay_edges_in_the_way(delaunay *d, int32_t first, int32_t last);
/* The half-edge from one vertex to another, or NONE. */
int32_t delaunay_edge_between(delaunay *d, point from, point to);

static inline int32_t delaunay_next(const delaunay *d, int32_t edge) {
    return d->edges.items[edge].next;
}

static inline int32_t delaunay_previous(const delaunay *d, int32_t edge) {
    return delaunay_next(d, delaunay_next(d, edge));
}

static inline point delaunay_origin(const delaunay *d, int32_t edge) {
    return d->vertices.items[d->edges.items[edge].origin].at;
}

static inline point delaunay_apex(const delaunay *d, int32_t edge) {
    return delaunay_origin(d, delaunay_next(d, edge) ^ 1);
}
