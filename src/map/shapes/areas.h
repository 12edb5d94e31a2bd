/* A floor of several areas, united. Each area is filled on its own, so that a hole belongs to it
 * alone. The floor is where the sum of their winding numbers is positive. */
#pragma once

#include "map/map.h"

typedef struct area_list {
    const tether_shape *shapes; /* rings and polygons */
    size_t count;
    double gap; /* a gap between two of them is closed if it is no wider */
} area_list;

/* Sets the map's boundary, and returns loops that wind once around the floor, allocated in `s`. All
 * points must be within the map's frame. */
segment_list areas_unite(scope *s, tether_map *map, area_list areas);
