/* A map from a boundary or areas, and obstacles. The first wind once around what they leave free,
 * and each obstacle once the other way, so free space is where the sum is positive. Its circles
 * become polygons before any request's tolerance is known. */
#pragma once

#include "map/map.h"
#include "map/shapes/circle.h"

bool polygons_need_finer_circles(const tether_map *map, circle_tolerance allowed);

/* The same map once more, for tether_map_free(). It holds on to nothing of the first. */
tether_map *polygons_with_finer_circles(scope *s, const tether_map *map, circle_tolerance allowed);
