/* Brings a ring or a line that sticks out onto the lattice. Sutherland and Hodgman's polygon
 * clipping (1974): one side of the square at a time. */
#pragma once

#include "geometry/lattice.h"

/* Half the side of the square that is kept. Maps end 7 units or more inside it, so a thin wall
 * along its side touches neither the map nor the end of the lattice. */
enum { CLIP_LIMIT = LATTICE_LIMIT - 8 };

typedef ARRAY(vec) vec_list;

/* What lies outside the square is replaced by runs along its sides, which keeps every winding
 * number inside it. No point of the result equals the one before, around the end too if closed. */
point_list clip_to_lattice(scope *s, vec_list points, bool closed);

static inline bool runs_along_clip(point a, point b) {
    return (a.x == b.x && (a.x == CLIP_LIMIT || a.x == -CLIP_LIMIT)) ||
           (a.y == b.y && (a.y == CLIP_LIMIT || a.y == -CLIP_LIMIT));
}
