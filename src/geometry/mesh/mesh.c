#include "geometry/mesh/mesh.h"

#include "geometry/disjoint_sets.h"
#include "geometry/overlay/seal.h"

typedef struct builder {
    const delaunay *d;
    const bool *inside;
    mesh *mesh;
    int32_t *renamed; /* the mesh's half-edge for each of the triangulation's */
    int32_t *sites;   /* the origin of each of the mesh's */
    int32_t *stack, depth;
} builder;

/* An edge no longer than a hairline joins two vertices that touched before rounding. */
static inline bool is_passable(point from, point to) {
    point span = point_minus(from, to);
    return (double)point_dot(span, span) > HAIRLINE * HAIRLINE;
}

/* Joins the triangle to the neighbours that the mesh has, and puts the others on the stack. */
static inline void add_triangle(builder *b, int32_t seed) {
    mesh *m = b->mesh;
    const int32_t old[3] = {seed, delaunay_next(b->d, seed), delaunay_previous(b->d, seed)};
    int32_t first = 3 * m->triangle_count;
    m->components[m->triangle_count++] = m->component_count;
    for (int k = 0; k < 3; k++) {
        b->renamed[old[k]] = first + k;
        b->sites[first + k] = b->d->edges.items[old[k]].origin;
        m->edges[first + k] =
            (mesh_edge){delaunay_origin(b->d, old[(k + 2) % 3]), NONE, {NONE, NONE}};
    }
    for (int k = 0; k < 3; k++) {
        if (b->inside[old[k] ^ 1] &&
            is_passable(m->edges[first + (k + 1) % 3].apex, m->edges[first + (k + 2) % 3].apex)) {
            int32_t twin = b->renamed[old[k] ^ 1];
            if (twin == NONE) {
                b->stack[b->depth++] = old[k] ^ 1;
            } else {
                mesh_set_twin(m, first + k, twin);
                mesh_set_twin(m, twin, first + k);
            }
        }
    }
}

/* Depth first, so that neighbours in the plane tend to be neighbours in memory. */
static void add_triangles(builder *b) {
    for (int32_t seed = 0; seed < b->d->edges.count; seed++) {
        if (b->inside[seed] & (b->renamed[seed] == NONE)) {
            for (b->stack[b->depth++] = seed; b->depth > 0;) {
                int32_t edge = b->stack[--b->depth];
                if (b->renamed[edge] == NONE) {
                    add_triangle(b, edge);
                }
            }
            b->mesh->component_count++;
        }
    }
}

/* Reuses the stack. */
static index_list list_walls(const builder *b) {
    index_list walls = {.items = b->stack};
    for (int32_t edge = 0; edge < 3 * b->mesh->triangle_count; edge++) {
        walls.items[walls.count] = edge;
        walls.count += mesh_twin(b->mesh, edge) == NONE;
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
    box *boxes = NEW(s, box, triangle_count);
    for (int32_t i = 0; i < triangle_count; i++) {
        const mesh_edge *e = &m->edges[3 * (first_triangle + i)];
        boxes[i] = box_union(box_around(e[0].apex, e[1].apex), (box){e[2].apex, e[2].apex});
    }
    m->triangles = box_tree_build(s, boxes, triangle_count);
    m->triangles.first = first_triangle;
    scope_free(s, boxes);
    segment *walls = NEW(s, segment, corner_count);
    for (int32_t i = 0; i < corner_count; i++) {
        walls[i] =
            (segment){m->corners[first_corner + i].at, mesh_wall_end(m, first_corner + i), 1};
    }
    m->walls = box_tree_of_segments(s, walls, corner_count);
    m->walls.first = first_corner;
    scope_free(s, walls);
}

/* Most triangles have one neighbour before them, whose label they take. */
mesh_parts mesh_parts_without(scope *s, const mesh *m, const bool *left_out) {
    int32_t *labels = NEW(s, int32_t, m->triangle_count), count = 0;
    int32_t *parents = NEW(s, int32_t, m->triangle_count);
    for (int32_t t = 0; t < m->triangle_count; t++) {
        int32_t label = NONE;
        for (int32_t edge = 3 * t; edge < 3 * t + 3 && !left_out[t]; edge++) {
            uint32_t beyond = (uint32_t)m->edges[edge].exits[LEFT] / 3; /* huge at a wall */
            if (beyond < (uint32_t)t && !left_out[beyond]) {
                if (label != NONE) {
                    join_sets(parents, label, labels[beyond]);
                }
                label = labels[beyond];
            }
        }
        if (label == NONE && !left_out[t]) {
            label = parents[count] = count;
            count++;
        }
        labels[t] = label;
    }
    count = number_sets(parents, count);
    for (int32_t t = 0; t < m->triangle_count; t++) {
        labels[t] = labels[t] == NONE ? NONE : parents[labels[t]];
    }
    scope_free(s, parents);
    return (mesh_parts){labels, count};
}

const mesh *mesh_of_region(scope *s, const delaunay *d, bool *inside, int32_t *edges) {
    scope *scratch = scope_open(s);
    seal_slivers(scratch, d, inside);
    int32_t *renamed = edges ? edges : NEW(scratch, int32_t, d->edges.count), edge_count = 0;
    for (int32_t edge = 0, count = d->edges.count; edge < count; edge++) {
        renamed[edge] = NONE;
        edge_count += inside[edge];
    }
    mesh *m = NEW_ZEROED(s, mesh, 1);
    m->site_count = d->vertices.count;
    m->components = NEW(s, int32_t, edge_count / 3);
    m->edges = NEW(s, mesh_edge, edge_count);
    builder b = {
        d, inside, m, renamed, NEW(scratch, int32_t, edge_count), NEW(scratch, int32_t, edge_count),
        0};
    add_triangles(&b);
    index_list walls = list_walls(&b);
    m->corner_count = walls.count;
    m->corners = NEW(s, corner, walls.count);
    mesh_add_corners(m, 0, &walls);
    for (corner *c = m->corners; c < m->corners + m->corner_count; c++) {
        c->site = b.sites[c->wall];
    }
    scope_close(scratch);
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
