/* Tells which lines of sight of a mesh still stand after it has lost some free space.
 *
 * New solids add no line of sight between two unchanged corners. They end one only by changing one
 * of its corners, or by a changed wall that touches it. */
#pragma once

#include "geometry/mesh/splice.h"

typedef struct kept_links {
    const mesh *mesh;
    const int32_t *from_base; /* for each convex corner of the base its index here, or NONE */
    int32_t *to_base;         /* and the reverse */
    bool *sees_change;        /* for each tangent, whether it has a link to a changed corner */
    index_list changed;
    box_tree changed_walls; /* the items are positions in `changed` */
} kept_links;

/* NULL if telling would take longer than it is likely to save. */
kept_links *kept_links_of(scope *s, const mesh *base, const spliced_mesh *spliced);

/* The base's tangent for this one, or NONE if it may have a link that the base lacks. */
static inline int32_t kept_base_tangent(const kept_links *k, int32_t tangent) {
    int32_t before = k->to_base[tangent / 2];
    return before == NONE || k->sees_change[tangent] ? NONE : 2 * before + tangent % 2;
}

/* Where the base's link from this point to its tangent `to` ends here, or NONE if it may be gone.
 */
int32_t kept_link_end(const kept_links *k, point from, int32_t to);
