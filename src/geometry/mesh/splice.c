#include "geometry/mesh/splice.h"

#include "base/table.h"
#include "geometry/disjoint_sets.h"

typedef struct splicer {
    scope *scope, *scratch;
    const mesh *base;
    mesh *mesh;
    int32_t *triangles, *corners; /* the new numbers of the base's, or NONE */
    int32_t *edge_shifts;         /* by triangle plus one, so that NONE finds a zero */
    int32_t kept_triangles;
    index_list walls;  /* the half-edges whose corners are to be made */
    table old_corners; /* one of the base's at each point of a removed triangle */
} splicer;

static inline int32_t renumbered_edge(const splicer *c, int32_t edge) {
    return edge + c->edge_shifts[(uint32_t)(edge + 3) / 3];
}

/* Marks the corners that are to be made again with NONE, and leaves the others 0. */
static void drop_triangles(splicer *c, const int32_t *parts) {
    const mesh *base = c->base;
    int32_t kept = 0;
    c->edge_shifts[0] = 0;
    for (int32_t t = 0; t < base->triangle_count; t++) {
        c->edge_shifts[t + 1] = 3 * (kept - t);
        c->triangles[t] = parts[t] == NONE ? NONE : kept++;
        for (int32_t edge = 3 * t; parts[t] == NONE && edge < 3 * t + 3; edge++) {
            c->corners[base->edges[edge].apex_corner] = NONE;
        }
    }
    c->kept_triangles = kept;
    for (int32_t i = 0; i < base->corner_count; i++) {
        const corner *old = &base->corners[i];
        if (c->corners[i] == NONE) {
            table_put_index(c->scratch, &c->old_corners, point_key(old->at), i);
            if (parts[old->wall / 3] != NONE) {
                PUSH(c->scratch, c->walls, renumbered_edge(c, old->wall));
            }
        }
    }
}

static void copy_triangles(const splicer *c) {
    const mesh_edge *from = c->base->edges;
    mesh_edge *to = c->mesh->edges;
    for (int32_t t = 0, count = c->base->triangle_count; t < count; t++, from += 3) {
        if (c->triangles[t] == NONE) {
            continue;
        }
        for (int k = 0; k < 3; k++) {
            *to++ = (mesh_edge){from[k].apex,
                                from[k].apex_corner,
                                {renumbered_edge(c, from[k].exits[LEFT]),
                                 renumbered_edge(c, from[k].exits[RIGHT])}};
        }
    }
}

/* The seams join the base's parts and the piece's components. */
static void number_components(splicer *c, mesh_parts kept, const mesh *piece, seam_list seams) {
    mesh *m = c->mesh;
    int32_t count = kept.count + piece->component_count, *sets = NEW(c->scratch, int32_t, count);
    for (int32_t i = 0; i < count; i++) {
        sets[i] = i;
    }
    for (int32_t i = 0; i < seams.count; i++) {
        const seam *e = &seams.items[i];
        join_sets(sets, kept.of_triangle[e->outer / 3],
                  kept.count + piece->components[e->inner / 3]);
    }
    m->component_count = number_sets(sets, count);
    int32_t *next = m->components = NEW(c->scope, int32_t, m->triangle_count);
    for (int32_t t = 0; t < c->base->triangle_count; t++) {
        if (kept.of_triangle[t] != NONE) {
            *next++ = sets[kept.of_triangle[t]];
        }
    }
    for (int32_t t = 0; t < piece->triangle_count; t++) {
        *next++ = sets[kept.count + piece->components[t]];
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
    for (int32_t i = 0; i < seams.count; i++) {
        const seam *e = &seams.items[i];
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

static bool is_unchanged(const splicer *c, int32_t old, int32_t made) {
    const corner *before = c->base->corners, *after = c->mesh->corners;
    return point_equal(before[before[old].previous].at, after[after[made].previous].at) &&
           point_equal(before[before[old].next].at, after[after[made].next].at);
}

static spliced_mesh add_corners(splicer *c, int32_t first) {
    mesh *m = c->mesh;
    mesh_add_corners(m, first, &c->walls);
    int32_t *convex =
        scope_copy(c->scope, c->corners, (size_t)c->base->convex_count, sizeof *convex);
    spliced_mesh result = {.mesh = m, .convex_corners = convex};
    table new_sites = {0};
    for (int32_t i = first; i < first + c->walls.count; i++) {
        uint64_t key = point_key(m->corners[i].at);
        int32_t old = NONE, *site = &m->corners[i].site;
        if (table_get_index(&c->old_corners, key, &old)) {
            *site = c->base->corners[old].site;
        } else if (!table_get_index(&new_sites, key, site)) {
            *site = m->site_count++;
            table_put_index(c->scratch, &new_sites, key, *site);
        }
        if (old == NONE || !is_unchanged(c, old, i)) {
            PUSH(c->scope, result.changed, i);
        } else if (old < c->base->convex_count) {
            convex[old] = i;
        }
    }
    return result;
}

spliced_mesh mesh_splice(scope *s, const mesh *base, mesh_parts kept, const mesh *piece,
                         seam_list seams) {
    mesh *m = NEW_ZEROED(s, mesh, 1);
    splicer c = {.scope = s,
                 .scratch = scope_open(s),
                 .base = base,
                 .mesh = m,
                 .triangles = NEW(s, int32_t, base->triangle_count),
                 .corners = NEW_ZEROED(s, int32_t, base->corner_count)};
    c.edge_shifts = NEW(c.scratch, int32_t, base->triangle_count + 1);
    drop_triangles(&c, kept.of_triangle);
    m->site_count = base->site_count;
    m->triangle_count = c.kept_triangles + piece->triangle_count;
    m->edges = NEW(s, mesh_edge, 3 * m->triangle_count);
    copy_triangles(&c);
    append_piece(&c, piece, seams);
    number_components(&c, kept, piece, seams);
    int32_t first = copy_corners(&c);
    spliced_mesh result = add_corners(&c, first);
    mesh_index_boxes(s, m, c.kept_triangles, first, c.walls.count);
    box_tree_inherit(&m->triangles, &base->triangles, c.triangles);
    box_tree_inherit(&m->walls, &base->walls, c.corners);
    scope_close(c.scratch);
    return result;
}
