/* Replaces some triangles of a mesh by a smaller mesh, in a copy. Only the corners of removed and
 * added triangles are worked out again, and only they get box trees of their own. */
#pragma once

#include "geometry/mesh/mesh.h"

/* Two half-edges that become twins. */
typedef struct seam {
    int32_t outer; /* of a triangle that stays */
    int32_t inner; /* a wall of the piece */
} seam;

typedef ARRAY(seam) seam_list;

typedef struct spliced_mesh {
    const mesh *mesh;
    index_list changed; /* the corners that the base lacks, or has with other neighbours */
    const int32_t
        *convex_corners; /* for each of the base's its index here, if unchanged, or NONE */
} spliced_mesh;

/* Each edge between a triangle that is left out and another needs a seam. The result refers to
 * `base`. */
spliced_mesh mesh_splice(scope *s, const mesh *base, mesh_parts kept, const mesh *piece,
                         seam_list seams);
