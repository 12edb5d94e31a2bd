/* A mesh as a polygon: its rings and its area. */
#pragma once

#include "geometry/mesh/mesh.h"

typedef ARRAY(point_list) ring_list;

/* Each has the free space on its left, and does not repeat its first point. */
ring_list mesh_rings(scope *s, const mesh *m);

/* Appends the walls, so that they wind `weight` times around the free space. */
void mesh_add_walls(scope *s, const mesh *m, int32_t weight, segment_list *loops);

/* Where loops that may cross wind around at least so many times. */
const mesh *mesh_wound_at_least(scope *s, const segment_list *loops, int32_t times);
/* For a region of an overlay that may have vertices inside it. */
const mesh *mesh_within_border(scope *s, const delaunay *d, const bool *inside);

const mesh *mesh_common_part(scope *s, const mesh *a, const mesh *b);

static inline double triangle_area(const mesh *m, int32_t triangle) {
    const mesh_edge *e = &m->edges[3 * triangle];
    return (double)orient(e[0].apex, e[1].apex, e[2].apex) / 2;
}

double mesh_area(const mesh *m);
/* The mesh must not be empty. */
box mesh_bounds(const mesh *m);
