/* A grid's occupied cells as a shape on another map. */
#pragma once

#include "map/map.h"

/* What tether_shape_of_grid() was given. */
const tether_map *mask_grid(const tether_shape *shape);
bool mask_is_reused(const tether_shape *shape);

/* Appends loops on the lattice of `f` that wind -1 times around the cells. Returns false, and adds
 * nothing, if their outlines have more than `most_corners`. */
bool mask_add(scope *s, const frame *f, const tether_map *mask, size_t most_corners,
              segment_list *loops);
