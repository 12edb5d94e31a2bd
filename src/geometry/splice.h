/* Replaces some triangles of a mesh by a smaller mesh, in a copy. */
#ifndef GEOMETRY_SPLICE_H
#define GEOMETRY_SPLICE_H

#include "geometry/mesh.h"

/* Two half-edges that become twins. */
typedef struct seam {
    int32_t outer; /* of a triangle that stays */
    int32_t inner; /* a wall of the piece */
} seam;

typedef ARRAY(seam) seam_list;

typedef struct spliced_mesh {
    const mesh *mesh;
    /* For each corner of the base its index here, or NONE if a removed triangle had it. */
    const int32_t *corners;
    int32_t kept_convex_count; /* the convex corners from this one on are not the base's */
} spliced_mesh;

/* Each edge between a removed triangle and another needs a seam. The result refers to `base`. */
spliced_mesh mesh_splice(scope *s, const mesh *base, const bool *removed, const mesh *piece,
                         seam_list seams);

#endif
