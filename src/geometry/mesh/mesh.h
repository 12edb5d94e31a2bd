/* Free space as triangles whose vertices all lie on walls: a constrained Delaunay triangulation,
 * with the gaps closed that rounding opened. Read-only once built. Triangle t has the half-edges
 * 3t, 3t + 1 and 3t + 2, counter-clockwise. */
#pragma once

#include "geometry/box_tree.h"
#include "geometry/overlay/overlay.h"

enum { LEFT, RIGHT };

/* What lies ahead on entering a triangle through a half-edge, whose origin is then on the left. */
typedef struct mesh_edge {
    point apex;
    int32_t apex_corner;
    int32_t exits[2]; /* the half-edges entered next on each side of the apex; NONE at a wall */
} mesh_edge;

/* A vertex with one fan of triangles. Where obstacles touch, each fan has a corner of its own,
 * so nothing passes between them. Walls run from a corner to the next, free space on the left. */
typedef struct corner {
    point at;
    int32_t wall; /* the half-edge to the next corner */
    int32_t previous, next;
    int32_t site; /* shared by the corners at one point */
} corner;

typedef struct mesh {
    mesh_edge *edges;
    int32_t *components; /* for each triangle */
    corner *corners;     /* those that a taut line can touch come first */
    int32_t triangle_count, component_count, corner_count, convex_count, site_count;
    box_tree triangles;
    box_tree walls; /* by the corner that they leave */
} mesh;

/* A point with a triangle that contains it, perhaps on its border. */
typedef struct place {
    point at;
    int32_t triangle;
} place;

/* The region that closed loops of walls wind around. They may touch, but not cross. */
const mesh *mesh_build(scope *s, const segment_list *walls);
/* The same for a region of an overlay, whose vertices all lie on its border. Its slivers are
 * sealed. `edges`, unless NULL, gets the mesh's half-edge or NONE for each of the overlay's. */
const mesh *mesh_of_region(scope *s, const delaunay *d, bool *inside, int32_t *edges);

/* What stays connected when some triangles are left out, numbered in the order of the triangles. */
typedef struct mesh_parts {
    int32_t *of_triangle; /* NONE if it is left out */
    int32_t count;
} mesh_parts;

mesh_parts mesh_parts_without(scope *s, const mesh *m, const bool *left_out);

/* Steps of building. The first makes the corners from `first` on, at which these half-edges begin,
 * but for their sites. The second indexes the last triangles and a run of corners. */
void mesh_add_corners(mesh *m, int32_t first, const index_list *walls);
void mesh_index_boxes(scope *s, mesh *m, int32_t first_triangle, int32_t first_corner,
                      int32_t corner_count);

static inline int32_t edge_next(int32_t edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline int32_t edge_previous(int32_t edge) {
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

static inline int32_t mesh_twin(const mesh *m, int32_t edge) {
    return m->edges[edge_previous(edge)].exits[RIGHT];
}

static inline void mesh_set_twin(mesh *m, int32_t edge, int32_t twin) {
    m->edges[edge_next(edge)].exits[LEFT] = m->edges[edge_previous(edge)].exits[RIGHT] = twin;
}

static inline point mesh_origin(const mesh *m, int32_t edge) {
    return m->edges[edge_next(edge)].apex;
}

static inline point mesh_destination(const mesh *m, int32_t edge) {
    return m->edges[edge_previous(edge)].apex;
}

static inline int32_t mesh_origin_corner(const mesh *m, int32_t edge) {
    return m->edges[edge_next(edge)].apex_corner;
}

/* The half-edge of the place's triangle that leaves the place, or NONE if it is no vertex. */
static inline int32_t mesh_edge_leaving(const mesh *m, place p) {
    for (int32_t edge = 3 * p.triangle; edge < 3 * p.triangle + 3; edge++) {
        if (point_equal(m->edges[edge].apex, p.at)) {
            return edge_previous(edge);
        }
    }
    return NONE;
}

static inline place mesh_corner_place(const mesh *m, int32_t index) {
    return (place){m->corners[index].at, m->corners[index].wall / 3};
}

static inline point mesh_middle(const mesh *m, int32_t edge) {
    return point_nearest(
        vec_between(vec_of(mesh_origin(m, edge)), vec_of(mesh_destination(m, edge)), 0.5));
}

/* Rounded, so it may lie just outside a thin triangle. */
static inline point mesh_centroid(const mesh *m, int32_t triangle) {
    const mesh_edge *e = &m->edges[3 * triangle];
    vec middle = vec_between(vec_of(e[0].apex), vec_of(e[1].apex), 0.5);
    return point_nearest(vec_between(middle, vec_of(e[2].apex), 1.0 / 3));
}

static inline point mesh_wall_end(const mesh *m, int32_t wall) {
    return m->corners[m->corners[wall].next].at;
}

static inline bool triangle_contains(const mesh *m, int32_t triangle, point p) {
    const mesh_edge *e = &m->edges[3 * triangle];
    return orient(e[0].apex, e[1].apex, p) >= 0 && orient(e[1].apex, e[2].apex, p) >= 0 &&
           orient(e[2].apex, e[0].apex, p) >= 0;
}

static inline vec nearest_on_wall(const mesh *m, int32_t wall, vec p) {
    return nearest_on_segment(p, vec_of(m->corners[wall].at), vec_of(mesh_wall_end(m, wall)));
}
