/* Builds the navigation mesh: the free triangles of a constrained Delaunay triangulation of the
 * walls, with the gaps closed that rounding opened. */
#include "geometry/mesh.h"

/* Rounding can open a gap between obstacles that touch. Each side moves by up to 0.71 when its
 * points go on the lattice and as much in snap rounding, which makes 2.83 in all. */
static const double HAIRLINE = 3.5;

/* The widest triangle that may be filled to close such a gap: under a ten-millionth of the lattice.
 */
static const double SLIVER = 32;

typedef struct sliver {
    int32_t edge;   /* its side towards the wall */
    int32_t behind; /* the sliver across that side, or NONE at the wall */
} sliver;

typedef struct builder {
    scope *scratch;
    const delaunay *d;
    bool *inside;
    int32_t *renamed;    /* the mesh's half-edge for each of the triangulation's */
    index_list original; /* and the reverse */
    index_list components;
    ARRAY(sliver) slivers;
} builder;

static void fill_triangle(builder *b, int32_t edge) {
    b->inside[edge] = b->inside[delaunay_next(b->d, edge)] =
        b->inside[delaunay_previous(b->d, edge)] = false;
}

/* Fills the slivers between a wall and each vertex that all but lies on it. Such a vertex may be
 * behind another one, and even behind one that is a little farther from the wall. */
static void seal_wall(builder *b, int32_t wall) {
    const delaunay *d = b->d;
    vec from = vec_of(delaunay_origin(d, wall)), to = vec_of(delaunay_origin(d, wall ^ 1));
    b->slivers.count = 0;
    PUSH(b->scratch, b->slivers, (sliver){wall, NONE});
    for (int32_t i = 0; i < b->slivers.count; i++) {
        int32_t edge = b->slivers.items[i].edge;
        point apex = delaunay_apex(d, edge);
        bool is_obtuse = point_dot(point_minus(delaunay_origin(d, edge), apex),
                                   point_minus(delaunay_origin(d, edge ^ 1), apex)) < 0;
        double gap = is_obtuse ? distance_to_segment(vec_of(apex), from, to) : INFINITY;
        for (int32_t k = i; gap < HAIRLINE && k != NONE && b->inside[b->slivers.items[k].edge];
             k = b->slivers.items[k].behind) {
            fill_triangle(b, b->slivers.items[k].edge);
        }
        const int32_t onward[2] = {delaunay_next(d, edge) ^ 1, delaunay_previous(d, edge) ^ 1};
        for (int side = 0; side < 2 && gap < SLIVER; side++) {
            if (b->inside[onward[side]]) {
                PUSH(b->scratch, b->slivers, (sliver){onward[side], i});
            }
        }
    }
}

static void seal_slivers(builder *b) {
    for (int32_t edge = 0; edge < b->d->edges.count; edge++) {
        if (b->inside[edge] && !b->inside[edge ^ 1] && b->d->edges.items[edge].fixed) {
            seal_wall(b, edge);
        }
    }
}

/* An edge no longer than a hairline joins two vertices that touched before rounding. */
static bool is_passable(const builder *b, int32_t edge) {
    point span = point_minus(delaunay_origin(b->d, edge), delaunay_origin(b->d, edge ^ 1));
    return b->inside[edge ^ 1] && (double)point_dot(span, span) > HAIRLINE * HAIRLINE;
}

/* Depth first, so that neighbours in the plane tend to be neighbours in memory. */
static int32_t number_triangles(builder *b) {
    index_list stack = {0};
    int32_t component_count = 0;
    for (int32_t seed = 0; seed < b->d->edges.count; seed++) {
        if (!b->inside[seed] || b->renamed[seed] != NONE) {
            continue;
        }
        PUSH(b->scratch, stack, seed);
        while (stack.count > 0) {
            int32_t edge = stack.items[--stack.count];
            if (b->renamed[edge] == NONE) {
                PUSH(b->scratch, b->components, component_count);
            }
            for (; b->renamed[edge] == NONE; edge = delaunay_next(b->d, edge)) {
                b->renamed[edge] = b->original.count;
                PUSH(b->scratch, b->original, edge);
                if (b->renamed[edge ^ 1] == NONE && is_passable(b, edge)) {
                    PUSH(b->scratch, stack, edge ^ 1);
                }
            }
        }
        component_count++;
    }
    return component_count;
}

static index_list link_triangles(const builder *b, mesh *m) {
    index_list walls = {0};
    for (int32_t edge = 0; edge < b->original.count; edge++) {
        int32_t old = b->original.items[edge];
        int32_t twin = is_passable(b, old) ? b->renamed[old ^ 1] : NONE;
        m->edges[edge_next(edge)].apex = delaunay_origin(b->d, old);
        m->edges[edge_next(edge)].exits[LEFT] = twin;
        m->edges[edge_previous(edge)].exits[RIGHT] = twin;
        if (twin == NONE) {
            PUSH(b->scratch, walls, edge);
        }
    }
    return walls;
}

static bool begins_at_convex_corner(const mesh *m, int32_t wall) {
    int32_t last = wall;
    while (m->edges[last].exits[LEFT] != NONE) {
        last = m->edges[last].exits[LEFT];
    }
    return orient(m->edges[last].apex, mesh_origin(m, wall), mesh_destination(m, wall)) <= 0;
}

static void make_corners(scope *s, const builder *b, mesh *m, const index_list *walls) {
    m->corner_count = walls->count;
    m->corners = NEW(s, corner, walls->count);
    int32_t concave = walls->count;
    for (int32_t i = 0; i < walls->count; i++) {
        int32_t wall = walls->items[i];
        int32_t index = begins_at_convex_corner(m, wall) ? m->convex_count++ : --concave;
        m->corners[index] = (corner){.at = mesh_origin(m, wall),
                                     .wall = wall,
                                     .site = b->d->edges.items[b->original.items[wall]].origin};
        for (int32_t edge = wall; edge != NONE; edge = m->edges[edge].exits[LEFT]) {
            m->edges[edge_next(edge)].apex_corner = index;
        }
    }
    for (int32_t i = 0; i < m->corner_count; i++) {
        m->corners[i].next = mesh_origin_corner(m, edge_next(m->corners[i].wall));
        m->corners[m->corners[i].next].previous = i;
    }
}

static void index_boxes(scope *s, mesh *m) {
    box *boxes = NEW(s, box, m->triangle_count + m->corner_count);
    for (int32_t t = 0; t < m->triangle_count; t++) {
        const mesh_edge *e = &m->edges[3 * t];
        boxes[t] = box_union(box_around(e[0].apex, e[1].apex), (box){e[2].apex, e[2].apex});
    }
    m->triangles = box_tree_build(s, boxes, m->triangle_count);
    for (int32_t i = 0; i < m->corner_count; i++) {
        boxes[i] = box_around(m->corners[i].at, mesh_wall_end(m, i));
    }
    m->walls = box_tree_build(s, boxes, m->corner_count);
    scope_free(s, boxes);
}

const mesh *mesh_build(scope *s, const segment_list *walls) {
    builder b = {.scratch = scope_open(s)};
    b.d = overlay_build(b.scratch, walls);
    b.inside = overlay_wound_region(b.scratch, b.d);
    seal_slivers(&b);
    b.renamed = NEW(b.scratch, int32_t, b.d->edges.count);
    for (int32_t edge = 0; edge < b.d->edges.count; edge++) {
        b.renamed[edge] = NONE;
    }
    mesh *m = NEW_ZEROED(s, mesh, 1);
    m->component_count = number_triangles(&b);
    m->triangle_count = b.components.count;
    m->site_count = b.d->vertices.count;
    m->components = scope_copy(s, b.components.items, (size_t)m->triangle_count, sizeof(int32_t));
    m->edges = NEW(s, mesh_edge, b.original.count);
    index_list wall_edges = link_triangles(&b, m);
    make_corners(s, &b, m, &wall_edges);
    scope_close(b.scratch);
    index_boxes(s, m);
    return m;
}
