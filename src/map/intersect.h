/* The free space that a large mesh has in common with a small one.
 *
 * The triangles that the region's walls touch form a cavity. Its border is overlaid with those
 * walls, and what lies inside both is spliced into the base in its place. */
#pragma once

#include "geometry/mesh/splice.h"

/* Triangulates only near the walls of `region`, and copies the rest. The result refers to `base`.
 */
spliced_mesh mesh_intersect(scope *s, const mesh *base, const mesh *region);
