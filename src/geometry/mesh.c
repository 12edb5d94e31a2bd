/* Builds the navigation mesh: the free triangles of a constrained Delaunay triangulation of the
 * walls, with the gaps closed that rounding opened. */
#include "geometry/mesh.h"

#include "geometry/seal.h"

typedef struct builder {
    scope *scratch;
    const delaunay *d;
    bool *inside;
    int32_t *renamed;    /* the mesh's half-edge for each of the triangulation's */
    index_list original; /* and the reverse */
    index_list components;
} builder;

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
        mesh_set_twin(m, edge, twin);
        if (twin == NONE) {
            PUSH(b->scratch, walls, edge);
        }
    }
    return walls;
}

/* The last half-edge that leaves a wall's origin, turning left. The wall before ends its triangle.
 */
static int32_t last_of_fan(const mesh *m, int32_t edge) {
    while (m->edges[edge].exits[LEFT] != NONE) {
        edge = m->edges[edge].exits[LEFT];
    }
    return edge;
}

void mesh_add_corners(mesh *m, int32_t first, const index_list *walls) {
    int32_t concave = first + walls->count;
    m->convex_count = first;
    for (int32_t i = 0; i < walls->count; i++) {
        int32_t wall = walls->items[i], last = last_of_fan(m, wall);
        point at = mesh_origin(m, wall);
        bool is_convex = orient(m->edges[last].apex, at, mesh_destination(m, wall)) <= 0;
        int32_t index = is_convex ? m->convex_count++ : --concave;
        /* Until all corners have numbers, `previous` holds the half-edge that faces that one. */
        m->corners[index] = (corner){.at = at, .wall = wall, .previous = last};
        for (int32_t edge = wall; edge != NONE; edge = m->edges[edge].exits[LEFT]) {
            m->edges[edge_next(edge)].apex_corner = index;
        }
    }
    for (corner *c = m->corners + first; c < m->corners + first + walls->count; c++) {
        c->previous = m->edges[c->previous].apex_corner;
        c->next = mesh_origin_corner(m, edge_next(c->wall));
    }
    for (int32_t i = first; i < first + walls->count; i++) {
        m->corners[m->corners[i].next].previous = m->corners[m->corners[i].previous].next = i;
    }
}

void mesh_index_boxes(scope *s, mesh *m, int32_t first_triangle, int32_t first_corner,
                      int32_t corner_count) {
    int32_t triangle_count = m->triangle_count - first_triangle;
    box *boxes = NEW(s, box, triangle_count > corner_count ? triangle_count : corner_count);
    for (int32_t i = 0; i < triangle_count; i++) {
        const mesh_edge *e = &m->edges[3 * (first_triangle + i)];
        boxes[i] = box_union(box_around(e[0].apex, e[1].apex), (box){e[2].apex, e[2].apex});
    }
    m->triangles = box_tree_build(s, boxes, triangle_count);
    m->triangles.first = first_triangle;
    for (int32_t i = 0; i < corner_count; i++) {
        boxes[i] = box_around(m->corners[first_corner + i].at, mesh_wall_end(m, first_corner + i));
    }
    m->walls = box_tree_build(s, boxes, corner_count);
    m->walls.first = first_corner;
    scope_free(s, boxes);
}

int32_t *mesh_components(scope *s, const mesh *m, const bool *left_out, int32_t *count) {
    enum { UNSEEN = -2 };
    int32_t *labels = NEW(s, int32_t, m->triangle_count);
    int32_t *stack = NEW(s, int32_t, m->triangle_count);
    for (int32_t t = 0; t < m->triangle_count; t++) {
        labels[t] = left_out && left_out[t] ? NONE : UNSEEN;
    }
    int32_t label = 0;
    for (int32_t seed = 0; seed < m->triangle_count; seed++) {
        if (labels[seed] != UNSEEN) {
            continue;
        }
        labels[stack[0] = seed] = label;
        for (int32_t depth = 1; depth > 0;) {
            const mesh_edge *e = &m->edges[3 * stack[--depth]];
            for (int k = 0; k < 3; k++) {
                int32_t beyond = e[k].exits[LEFT];
                if (beyond != NONE && labels[beyond / 3] == UNSEEN) {
                    labels[stack[depth++] = beyond / 3] = label;
                }
            }
        }
        label++;
    }
    scope_free(s, stack);
    *count = label;
    return labels;
}

const mesh *mesh_of_region(scope *s, const delaunay *d, bool *inside, int32_t *edges) {
    builder b = {.scratch = scope_open(s), .d = d, .inside = inside};
    seal_slivers(b.scratch, d, inside);
    b.renamed = edges ? edges : NEW(b.scratch, int32_t, d->edges.count);
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        b.renamed[edge] = NONE;
    }
    mesh *m = NEW_ZEROED(s, mesh, 1);
    m->component_count = number_triangles(&b);
    m->triangle_count = b.components.count;
    m->site_count = d->vertices.count;
    m->components = scope_copy(s, b.components.items, (size_t)m->triangle_count, sizeof(int32_t));
    m->edges = NEW(s, mesh_edge, b.original.count);
    index_list walls = link_triangles(&b, m);
    m->corner_count = walls.count;
    m->corners = NEW(s, corner, walls.count);
    mesh_add_corners(m, 0, &walls);
    for (corner *c = m->corners; c < m->corners + m->corner_count; c++) {
        c->site = d->edges.items[b.original.items[c->wall]].origin;
    }
    scope_close(b.scratch);
    mesh_index_boxes(s, m, 0, 0, m->corner_count);
    return m;
}

const mesh *mesh_build(scope *s, const segment_list *walls) {
    scope *scratch = scope_open(s);
    const delaunay *d = overlay_build(scratch, walls);
    const mesh *m = mesh_of_region(s, d, overlay_wound_region(scratch, d), NULL);
    scope_close(scratch);
    return m;
}
