/* The universal cover of free space, built lazily (Hershberger and Snoeyink, 1994): a tree with
 * one node for each triangle and each homotopy class of paths to it from a root point. So two paths
 * from the root to one point are homotopic exactly when they end in the same node. Nodes are made
 * on first use, after their parents, and each knows its taut line back to the root. */
#pragma once

#include "geometry/mesh/walk.h"

/* A node also stands for the vertex that it adds to the tree: its triangle's apex. */
typedef struct cover_node {
    point at;
    double distance; /* along the taut line */
    int32_t held_by; /* the vertex before it on that line */
    int32_t held_on; /* the side of the entry that that vertex is on, or NONE for the fork */
    int32_t corner;

    int32_t parent, depth;
    int32_t entry, back; /* the half-edge that leads in from the parent, and its twin */
    int32_t children[2];
    int32_t ends[2]; /* the vertices of the entry */
    int32_t fork;    /* where their taut lines part: the cusp of the funnel */
} cover_node;

enum { COVER_ROOT = 0 };

typedef struct cover {
    walker walker;
    place root;
    bool omits_taut_lines; /* if set on opening, it only tells homotopy classes apart, faster */
    ARRAY(cover_node) nodes;
    int32_t root_vertices[3], root_children[3]; /* by half-edge of the root's triangle */
} cover;

/* A point of the cover: a point of the map, with the homotopy class of a path to it. */
typedef struct lift {
    point at;
    int32_t node;
} lift;

void cover_open(cover *c, scope *s, const mesh *m, place root);

static inline lift cover_origin(const cover *c) {
    return (lift){c->root.at, COVER_ROOT};
}

static inline int32_t cover_triangle(const cover *c, int32_t node) {
    return node == COVER_ROOT ? c->root.triangle : c->nodes.items[node].entry / 3;
}

static inline place cover_place(const cover *c, lift p) {
    return (place){p.at, cover_triangle(c, p.node)};
}

typedef struct cover_triple {
    int32_t of[3];
} cover_triple;

/* The vertices of a node's triangle, counter-clockwise. */
static inline cover_triple cover_vertices(const cover *c, int32_t node) {
    const int32_t *root = c->root_vertices, *ends = c->nodes.items[node].ends;
    return node == COVER_ROOT ? (cover_triple){{root[0], root[1], root[2]}}
                              : (cover_triple){{node, ends[LEFT], ends[RIGHT]}};
}

/* Like cover_enter(), but only reads: NONE if that node has not been made. */
static inline int32_t cover_neighbour(const cover *c, int32_t node, int32_t edge) {
    const cover_node *from = &c->nodes.items[node];
    if (node == COVER_ROOT) {
        return c->root_children[mesh_twin(c->walker.mesh, edge) % 3];
    }
    return edge == from->back
               ? from->parent
               : from->children[c->walker.mesh->edges[from->entry].exits[RIGHT] == edge];
}

/* Goes into a neighbouring triangle through its half-edge. */
int32_t cover_enter(cover *c, int32_t node, int32_t edge);

/* Each moves in a straight line. If a wall is in the way, the result's node is NONE. */
lift cover_move(cover *c, lift from, point to);
lift cover_move_to_place(cover *c, lift from, place to);

/* The same along a line that is known to be free, so a wall fails the run. */
lift cover_advance(cover *c, lift from, point to);
lift cover_advance_to_place(cover *c, lift from, place to);

/* The vertex of the node's triangle at p, which must be one. */
int32_t cover_vertex_at(const cover *c, lift p);

/* Whether a line from `from` to p stays in touch with `pivot`, which it passes on that side. */
static inline bool bends_around(point from, point pivot, point p, int side) {
    point before = point_minus(pivot, from), after = point_minus(p, pivot);
    int64_t turn = side == LEFT ? point_cross(before, after) : point_cross(after, before);
    return turn > 0 || (turn == 0 && point_dot(before, after) > 0);
}

/* The last vertex that the taut line to p touches. It touches corners that it only grazes, too. */
int32_t cover_holder(const cover *c, lift p);

static inline double cover_distance(const cover *c, lift p) {
    const cover_node *holder = &c->nodes.items[cover_holder(c, p)];
    return holder->distance + point_distance(holder->at, p.at);
}

/* The point of the segment from a to b with the shortest taut line, to within a unit. `move` gives
 * the lift of a point of it from the last one, or one without a node, which ends the search.
 * *distance gets that line's length, or INFINITY. */
lift cover_nearest_between(const cover *c, lift first, vec a, vec b,
                           lift (*move)(void *context, lift last, point to), void *context,
                           double *distance);

/* A point of a taut line, with its corner or NONE. */
typedef struct bend {
    point at;
    int32_t corner;
} bend;

typedef ARRAY(bend) bend_list;

/* Replaces `line` with the taut line from the root to p. */
void cover_taut_line(scope *s, const cover *c, lift p, bend_list *line);

/* Drops the nodes made since there were this many. */
void cover_truncate(cover *c, int32_t count);

/* Repeats the way from a to b of one cover in another over the same mesh, or in the same. */
lift cover_replay(cover *into, lift from, const cover *source, lift a, lift b);
