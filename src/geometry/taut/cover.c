#include "geometry/taut/cover.h"

void cover_open(cover *c, scope *s, const mesh *m, place root) {
    *c = (cover){.walker = {.scope = s, .mesh = m}, .nodes.capacity = 256};
    c->nodes.items = NEW(s, cover_node, c->nodes.capacity);
    c->root = root;
    c->nodes.items[COVER_ROOT] =
        (cover_node){.at = root.at, .held_by = NONE, .corner = NONE, .parent = NONE, .back = NONE};
    c->nodes.count = 1;
    for (int k = 0; k < 3; k++) {
        int32_t edge = 3 * root.triangle + k;
        point at = mesh_origin(m, edge);
        c->root_children[k] = NONE;
        c->root_vertices[k] = point_equal(at, root.at) ? COVER_ROOT : c->nodes.count;
        if (c->root_vertices[k] != COVER_ROOT) {
            c->nodes.items[c->nodes.count++] = (cover_node){.at = at,
                                                            .distance = point_distance(at, root.at),
                                                            .held_by = COVER_ROOT,
                                                            .corner = mesh_origin_corner(m, edge)};
        }
    }
}

/* The vertex of a node's funnel that holds p, and on which side it is (NONE for the fork). */
static inline int32_t find_holder(const cover_node *nodes, const cover_node *node, point p,
                                  int *side) {
    for (*side = LEFT; *side <= RIGHT; ++*side) {
        for (int32_t v = node->ends[*side]; v != node->fork; v = nodes[v].held_by) {
            if (bends_around(nodes[nodes[v].held_by].at, nodes[v].at, p, *side)) {
                return v;
            }
        }
    }
    *side = NONE;
    return node->fork;
}

int32_t cover_holder(const cover *c, lift p) {
    int side = NONE;
    return p.node == COVER_ROOT ? COVER_ROOT
                                : find_holder(c->nodes.items, &c->nodes.items[p.node], p.at, &side);
}

static inline int32_t add_node(cover *c, int32_t parent, int32_t edge, int32_t left, int32_t right,
                               int32_t fork) {
    const mesh *m = c->walker.mesh;
    PUSH(c->walker.scope, c->nodes,
         (cover_node){.at = m->edges[edge].apex,
                      .corner = m->edges[edge].apex_corner,
                      .parent = parent,
                      .depth = c->nodes.items[parent].depth + 1,
                      .entry = edge,
                      .back = mesh_twin(m, edge),
                      .children = {NONE, NONE},
                      .ends = {left, right},
                      .fork = fork});
    cover_node *nodes = c->nodes.items, *node = &LAST(c->nodes);
    if (c->omits_taut_lines) {
        return c->nodes.count - 1;
    }
    int side = NONE;
    int32_t holder = find_holder(nodes, node, node->at, &side);
    node->held_by = holder;
    node->held_on = side;
    node->distance = nodes[holder].distance + point_distance(nodes[holder].at, node->at);
    return c->nodes.count - 1;
}

static int32_t add_child(cover *c, int32_t node, int32_t edge) {
    if (node == COVER_ROOT) {
        int k = mesh_twin(c->walker.mesh, edge) % 3;
        return c->root_children[k] = add_node(c, COVER_ROOT, edge, c->root_vertices[(k + 1) % 3],
                                              c->root_vertices[k], COVER_ROOT);
    }
    const cover_node *from = &c->nodes.items[node];
    int side = c->walker.mesh->edges[from->entry].exits[RIGHT] == edge;
    int32_t child = add_node(c, node, edge, side == LEFT ? from->ends[LEFT] : node,
                             side == LEFT ? node : from->ends[RIGHT],
                             from->held_on == side ? from->held_by : from->fork);
    return c->nodes.items[node].children[side] = child;
}

int32_t cover_enter(cover *c, int32_t node, int32_t edge) {
    int32_t known = cover_neighbour(c, node, edge);
    return known != NONE ? known : add_child(c, node, edge);
}

static lift follow_walker(cover *c, int32_t node, point to) {
    for (int32_t i = 0; i < c->walker.entered.count; i++) {
        node = cover_enter(c, node, c->walker.entered.items[i]);
    }
    return (lift){to, node};
}

lift cover_move(cover *c, lift from, point to) {
    return walk_to_point(&c->walker, cover_place(c, from), to) ? follow_walker(c, from.node, to)
                                                               : (lift){to, NONE};
}

lift cover_move_to_place(cover *c, lift from, place to) {
    return walk_to_place(&c->walker, cover_place(c, from), to) ? follow_walker(c, from.node, to.at)
                                                               : (lift){to.at, NONE};
}

static lift checked(cover *c, lift moved) {
    if (moved.node == NONE) {
        scope_fail(c->walker.scope, TETHER_INTERNAL, "",
                   "A planned line met a wall, so no plan is given. Please report this request.");
    }
    return moved;
}

lift cover_advance(cover *c, lift from, point to) {
    return checked(c, cover_move(c, from, to));
}

lift cover_advance_to_place(cover *c, lift from, place to) {
    return checked(c, cover_move_to_place(c, from, to));
}

int32_t cover_vertex_at(const cover *c, lift p) {
    const cover_node *nodes = c->nodes.items;
    cover_triple triple = cover_vertices(c, p.node);
    const int32_t *vertices = triple.of;
    return vertices[point_equal(nodes[vertices[0]].at, p.at)   ? 0
                    : point_equal(nodes[vertices[1]].at, p.at) ? 1
                                                               : 2];
}

void cover_taut_line(scope *s, const cover *c, lift p, bend_list *line) {
    const cover_node *nodes = c->nodes.items;
    int32_t holder = cover_holder(c, p);
    line->count = 0;
    PUSH(s, *line, (bend){p.at, NONE});
    if (point_equal(nodes[holder].at, p.at)) {
        holder = nodes[holder].held_by;
    }
    for (int32_t v = holder; v != NONE; v = nodes[v].held_by) {
        PUSH(s, *line, (bend){nodes[v].at, nodes[v].corner});
    }
    for (int32_t i = 0, j = line->count - 1; i < j; i++, j--) {
        bend first = line->items[i];
        line->items[i] = line->items[j];
        line->items[j] = first;
    }
}

void cover_truncate(cover *c, int32_t count) {
    while (c->nodes.count > count) {
        int32_t node = --c->nodes.count, parent = c->nodes.items[node].parent;
        int32_t *link = parent == COVER_ROOT ? c->root_children : c->nodes.items[parent].children;
        while (*link != node) {
            link++;
        }
        *link = NONE;
    }
}

lift cover_replay(cover *into, lift from, const cover *source, lift a, lift b) {
    index_list *descent = &into->walker.entered;
    int32_t node = from.node;
    descent->count = 0;
    while (a.node != b.node) {
        if (a.node > b.node) {
            node = cover_enter(into, node, source->nodes.items[a.node].back);
            a.node = source->nodes.items[a.node].parent;
        } else {
            PUSH(into->walker.scope, *descent, source->nodes.items[b.node].entry);
            b.node = source->nodes.items[b.node].parent;
        }
    }
    while (descent->count > 0) {
        node = cover_enter(into, node, descent->items[--descent->count]);
    }
    return (lift){b.at, node};
}

/* Each try at least halves a stretch of the lattice, or ends the search. */
enum { MAX_TRIES = 64 };

/* Along a segment the length is convex, and as steep as the distance from the corner that holds the
 * line. So the foot of that corner is the answer, or tells on which side the answer is. */
lift cover_nearest_between(const cover *c, lift first, vec a, vec b,
                           lift (*move)(void *context, lift last, point to), void *context,
                           double *distance) {
    vec along = vec_heading(a, b);
    double span = vec_distance(a, b), low = -1, high = span + 1, at = NAN;
    lift best = first;
    for (int i = 0; i < MAX_TRIES && high - low > 1 && best.node != NONE; i++) {
        const cover_node *holder = &c->nodes.items[cover_holder(c, best)];
        double foot = clamp(vec_dot(vec_minus(vec_of(holder->at), a), along), 0, span);
        if (fabs(foot - at) <= 1) {
            *distance =
                holder->distance + vec_distance(vec_of(holder->at), vec_step(a, along, foot));
            return best;
        }
        low = foot > at ? at : low;
        high = foot < at ? at : high;
        at = foot > low && foot < high ? foot : (greater(low, 0) + lesser(high, span)) / 2;
        best = move(context, best, point_nearest(vec_step(a, along, at)));
    }
    *distance = best.node == NONE ? INFINITY : cover_distance(c, best);
    return best;
}
