#include "geometry/taut/funnel.h"

/* The left chain runs down in memory from the fork, the right chain up. */
typedef struct chains {
    point *tips[2], *fork;
    int32_t ends[2]; /* the vertices of the latest edge crossed */
    double length;
    scope *scope;
    point_list *path;
} chains;

static inline void advance_fork(chains *c, int step) {
    c->length += point_distance(c->fork[0], c->fork[step]);
    c->fork += step;
    if (c->path) {
        PUSH(c->scope, *c->path, *c->fork);
    }
}

static inline void add_point(chains *c, point p, const int side) {
    const int outward = side == LEFT ? -1 : 1;
    point *tip = c->tips[side];
    while (tip != c->fork && !bends_around(tip[-outward], tip[0], p, side)) {
        tip -= outward;
    }
    if (tip == c->fork) {
        while (c->fork != c->tips[!side] && bends_around(c->fork[0], c->fork[-outward], p, !side)) {
            advance_fork(c, -outward);
        }
        tip = c->fork;
    }
    if (!point_equal(*tip, p)) {
        tip += outward;
        *tip = p;
    }
    c->tips[side] = tip;
}

static inline void cross_edge(chains *c, const cover_node *nodes, int32_t left, int32_t right) {
    if (left != c->ends[LEFT]) {
        add_point(c, nodes[c->ends[LEFT] = left].at, LEFT);
    }
    if (right != c->ends[RIGHT]) {
        add_point(c, nodes[c->ends[RIGHT] = right].at, RIGHT);
    }
}

double funnel_shorten(funnel *f, const cover *c, lift from, lift to, point_list *path) {
    const cover_node *nodes = c->nodes.items;
    int32_t most = nodes[from.node].depth + nodes[to.node].depth + 4;
    if (most > f->capacity) {
        f->points = scope_resize(f->scope, f->points, 4 * (size_t)most + 1, sizeof *f->points);
        f->descent = scope_resize(f->scope, f->descent, 2 * (size_t)most, sizeof *f->descent);
        f->capacity = 2 * most;
    }
    point *middle = f->points + f->capacity;
    *middle = from.at;
    chains state = {{middle, middle}, middle, {NONE, NONE}, 0, f->scope, path};
    int32_t waiting = 0;
    while (from.node != to.node) {
        if (from.node > to.node) {
            cross_edge(&state, nodes, nodes[from.node].ends[RIGHT], nodes[from.node].ends[LEFT]);
            from.node = nodes[from.node].parent;
        } else {
            f->descent[waiting++] = to.node;
            to.node = nodes[to.node].parent;
        }
    }
    while (waiting > 0) {
        const cover_node *node = &nodes[f->descent[--waiting]];
        cross_edge(&state, nodes, node->ends[LEFT], node->ends[RIGHT]);
    }
    add_point(&state, to.at, LEFT);
    while (state.fork != state.tips[LEFT]) {
        advance_fork(&state, -1);
    }
    return state.length;
}
