/* A large map is triangulated on demand: whole, or in a window around what a cable can reach. */
#pragma once

#include "map/map.h"

/* With fewer walls the whole is prepared in about a tenth of a second, which is worth no window. */
enum { LARGE_MAP_WALLS = 1 << 16 };

/* Keeps the walls in the map's memory, in place of a mesh. Returns about the bytes of that mesh. */
size_t large_map_keep(tether_map *map, const segment_list *walls);

/* Each returns a map with a mesh, for tether_map_free(). It refers to the large one, but either may
 * be freed first. */

tether_map *large_map_whole(scope *s, const tether_map *map);
/* All outside the window is solid. NULL if the whole would serve better: when this window and
 * those `to_be_kept` before it have over half of the walls, or it has none. */
tether_map *large_map_window(scope *s, const tether_map *map, box window, bool to_be_kept);
