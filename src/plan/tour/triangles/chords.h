/* The chords between convex corners and stops, and the empty triangles that they form, found as
 * they are asked for. A chord is a free segment with no corner between its ends.
 *
 * Each vertex lists what it sees in angular order. The empty triangles on a chord then come from
 * one scan about each of its ends. */
#pragma once

#include "geometry/taut/visibility.h"

enum { MAX_STOPS = 14 };

/* Lengths are rounded down to this many steps a unit. Sums below 2^37 units, which is 90 times
 * across the lattice, are then exact in doubles, so a walk has one length however it is split. */
enum { LENGTH_STEPS = 1 << 16 };

/* Beside LEFT and RIGHT: a walk may turn at a stop in any way. */
enum { AT_STOP = 2 };

/* Chord c has the reverse c ^ 1. Chord 2v is vertex v itself, with no length. */
typedef struct chord {
    double length;
    point direction;
    int32_t from;
    int32_t rank;                           /* around `from`, once that is listed */
    int32_t first_triangle, triangle_count; /* the first is NONE until they are asked for */
    int8_t side;  /* of the obstacle at `from`; NONE unless the chord is tangent there */
    bool is_link; /* it has a side at both ends, so a taut walk may run along it */
} chord;

/* The triangle u v x, left of a chord u v. */
typedef struct empty_triangle {
    int32_t vx, ux;
} empty_triangle;

typedef struct sighting {
    point at;
    int32_t vertex, chord;
} sighting;

/* The convex corners keep their numbers. The stops that are on none come after them. */
typedef struct chord_vertex {
    point at;
    int32_t stamp, mark; /* scratch: the mark holds while the stamp is the graph's */
    bool is_stop, is_listed;
    ARRAY(sighting) around; /* counter-clockwise once listed; until then, what others have made */
    index_list links;
} chord_vertex;

typedef struct chord_graph {
    scope *scope;
    const mesh *mesh;
    chord_vertex *vertices;
    int32_t vertex_count, stamp;
    ARRAY(chord) chords;
    ARRAY(empty_triangle) triangles;
    visibility eye;
} chord_graph;

/* Writes each stop's vertex. Stops at one place share it. */
chord_graph *chord_graph_open(scope *s, const mesh *m, const place *stops, int32_t count,
                              int32_t *stop_vertices);

/* Lists the chords that leave the vertex, if that has not been done. */
const chord_vertex *chords_around(chord_graph *g, int32_t vertex);

/* Fills in the chord's triangles, if that has not been done. */
void chord_find_triangles(chord_graph *g, int32_t index);

static inline int32_t chord_to(const chord_graph *g, int32_t index) {
    return g->chords.items[index ^ 1].from;
}

static inline bool chord_is_vertex(const chord_graph *g, int32_t index) {
    return index < 2 * g->vertex_count;
}

/* Whether a walk that comes along one link and goes on along another could not cut the corner. */
static inline bool links_are_taut(const chord_graph *g, int32_t in, int32_t out) {
    const chord *back = &g->chords.items[in ^ 1], *on = &g->chords.items[out];
    int64_t turn = point_cross(on->direction, back->direction);
    return on->side == AT_STOP ||
           (on->side != back->side && (on->side == LEFT ? turn >= 0 : turn <= 0));
}
