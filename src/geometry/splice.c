/* Copies what stays of a mesh under new numbers, and appends the piece. Only the corners of removed
 * and added triangles are worked out again, and only they get box trees of their own. */
#include "geometry/splice.h"

#include "base/table.h"

typedef struct splicer {
    scope *scope, *scratch;
    const mesh *base;
    mesh *mesh;
    int32_t *triangles, *corners; /* the new numbers of the base's, or NONE */
    int32_t kept_triangles;
    index_list walls; /* the half-edges whose corners are to be made */
    table sites;      /* of those corners, by point */
} splicer;

static inline int32_t renumbered_edge(const splicer *c, int32_t edge) {
    return edge == NONE ? NONE : edge + 3 * (c->triangles[edge / 3] - edge / 3);
}

/* Marks the corners that are to be made again with NONE, and the others with 0. */
static void drop_triangles(splicer *c, const bool *removed) {
    const mesh *base = c->base;
    for (int32_t t = 0; t < base->triangle_count; t++) {
        c->triangles[t] = removed[t] ? NONE : c->kept_triangles++;
        for (int32_t edge = 3 * t; removed[t] && edge < 3 * t + 3; edge++) {
            c->corners[base->edges[edge].apex_corner] = NONE;
        }
    }
    for (int32_t i = 0; i < base->corner_count; i++) {
        const corner *old = &base->corners[i];
        if (c->corners[i] == NONE) {
            table_put(c->scratch, &c->sites, point_key(old->at), old->site);
            if (!removed[old->wall / 3]) {
                PUSH(c->scratch, c->walls, renumbered_edge(c, old->wall));
            }
        }
    }
}

static void copy_triangles(splicer *c) {
    const mesh_edge *from = c->base->edges;
    mesh_edge *to = c->mesh->edges;
    for (int32_t t = 0; t < c->base->triangle_count; t++, from += 3) {
        for (int k = 0; k < 3 && c->triangles[t] != NONE; k++) {
            *to++ = (mesh_edge){from[k].apex,
                                from[k].apex_corner,
                                {renumbered_edge(c, from[k].exits[LEFT]),
                                 renumbered_edge(c, from[k].exits[RIGHT])}};
        }
    }
}

static void append_piece(splicer *c, const mesh *piece, seam_list seams) {
    mesh *m = c->mesh;
    int32_t first = 3 * c->kept_triangles;
    for (int32_t edge = 0; edge < 3 * piece->triangle_count; edge++) {
        int32_t twin = mesh_twin(piece, edge);
        m->edges[first + edge].apex = piece->edges[edge].apex;
        mesh_set_twin(m, first + edge, twin == NONE ? NONE : first + twin);
    }
    for (const seam *e = seams.items; e < seams.items + seams.count; e++) {
        mesh_set_twin(m, renumbered_edge(c, e->outer), first + e->inner);
        mesh_set_twin(m, first + e->inner, renumbered_edge(c, e->outer));
    }
    for (int32_t edge = first; edge < 3 * m->triangle_count; edge++) {
        if (mesh_twin(m, edge) == NONE) {
            PUSH(c->scratch, c->walls, edge);
        }
    }
}

/* Leaves room for the new corners between the convex and the concave ones, and returns where. */
static int32_t copy_corners(splicer *c) {
    const mesh *base = c->base;
    mesh *m = c->mesh;
    int32_t gap = 0, count = 0;
    for (int32_t i = 0; i < base->corner_count; i++) {
        if (c->corners[i] != NONE) {
            c->corners[i] = count++ + (i < base->convex_count ? 0 : c->walls.count);
            gap += i < base->convex_count;
        }
    }
    m->corner_count = count + c->walls.count;
    m->corners = NEW(c->scope, corner, m->corner_count);
    for (int32_t i = 0; i < base->corner_count; i++) {
        const corner *old = &base->corners[i];
        if (c->corners[i] != NONE) {
            m->corners[c->corners[i]] =
                (corner){old->at, renumbered_edge(c, old->wall), c->corners[old->previous],
                         c->corners[old->next], old->site};
        }
    }
    for (int32_t edge = 0; edge < 3 * c->kept_triangles; edge++) {
        m->edges[edge].apex_corner = c->corners[m->edges[edge].apex_corner];
    }
    return gap;
}

static void add_corners(splicer *c, int32_t first) {
    mesh *m = c->mesh;
    mesh_add_corners(m, first, &c->walls);
    for (int32_t i = first; i < first + c->walls.count; i++) {
        uint64_t key = point_key(m->corners[i].at);
        if (!table_get(&c->sites, key)) {
            table_put(c->scratch, &c->sites, key, m->site_count++);
        }
        m->corners[i].site = (int32_t)*table_get(&c->sites, key);
    }
}

spliced_mesh mesh_splice(scope *s, const mesh *base, const bool *removed, const mesh *piece,
                         seam_list seams) {
    mesh *m = NEW_ZEROED(s, mesh, 1);
    splicer c = {.scope = s,
                 .scratch = scope_open(s),
                 .base = base,
                 .mesh = m,
                 .triangles = NEW(s, int32_t, base->triangle_count),
                 .corners = NEW_ZEROED(s, int32_t, base->corner_count)};
    drop_triangles(&c, removed);
    m->site_count = base->site_count;
    m->triangle_count = c.kept_triangles + piece->triangle_count;
    m->edges = NEW(s, mesh_edge, 3 * m->triangle_count);
    copy_triangles(&c);
    append_piece(&c, piece, seams);
    int32_t first = copy_corners(&c);
    add_corners(&c, first);
    m->components = mesh_components(s, m, NULL, &m->component_count);
    mesh_index_boxes(s, m, c.kept_triangles, first, c.walls.count);
    box_tree_inherit(&m->triangles, &base->triangles, c.triangles);
    box_tree_inherit(&m->walls, &base->walls, c.corners);
    scope_close(c.scratch);
    return (spliced_mesh){m, c.corners, first};
}
