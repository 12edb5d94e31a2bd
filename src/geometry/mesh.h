/* Free space as triangles whose vertices all lie on walls. Read-only once built.
 * Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, counter-clockwise. */
#ifndef GEOMETRY_MESH_H
#define GEOMETRY_MESH_H

#include "geometry/box_tree.h"
#include "geometry/overlay.h"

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

static inline int32_t edge_next(int32_t edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline int32_t edge_previous(int32_t edge) {
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

static inline int32_t mesh_twin(const mesh *m, int32_t edge) {
    return m->edges[edge_previous(edge)].exits[RIGHT];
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

static inline point mesh_wall_end(const mesh *m, int32_t wall) {
    return m->corners[m->corners[wall].next].at;
}

#endif
