/* Where a point is in a mesh, and what is near it. */
#pragma once

#include "geometry/mesh/mesh.h"

/* The triangle is NONE in solid space. Where obstacles touch at p, a triangle of the `preferred`
 * component wins. */
place mesh_locate(const mesh *m, point p, int32_t preferred);

/* More than one where obstacles touch: one for each side of them. */
index_list mesh_corners_at(scope *s, const mesh *m, place p);

/* A free place within a few units of `near`, which lies on the wall that leaves that corner. */
place mesh_place_on_wall(const mesh *m, int32_t wall, vec near);

/* Returns the wall nearest to p and sets *nearest, or NONE if there is none within `reach`. */
int32_t mesh_nearest_wall_point(const mesh *m, vec p, double reach, vec *nearest);

/* The place on a wall nearest to p, if there is one within `reach`. */
bool mesh_nearest_wall(const mesh *m, point p, double reach, place *nearest);

/* How far a disc gets from `from` to `to` before it overlaps a wall; INFINITY if all the way. */
double mesh_first_contact(const mesh *m, vec from, vec to, double radius);

typedef struct interval {
    double from, to; /* empty unless from < to */
} interval;

/* The distances along a line at which it is nearer than `radius` to a wall. */
interval wall_shadow(const mesh *m, int32_t wall, vec origin, vec heading, double radius);
