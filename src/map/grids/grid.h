/* Where every kind of grid ends up: the outlines between its free and solid cells become walls. */
#pragma once

#include "map/map.h"

enum { CELL_FREE, CELL_OCCUPIED, CELL_UNKNOWN };

typedef struct grid {
    const uint8_t *cells; /* bottom row first */
    size_t width, height;
    const tether_warning *warnings; /* copied into the map */
    size_t warning_count;
} grid;

/* Fails, naming `field`, if a grid of this size is empty or past a limit. */
void grid_check_size(scope *s, size_t width, size_t height, const tether_map_options *options,
                     const char *field);

/* For a map from a grid: walls with the occupied cells on their left, in no order. It stops soon
 * after `most`. */
segment_list grid_occupied_outline(scope *s, const tether_map *map, size_t most);

/* Applies unknown_is_free. The map outlives the scope, so nothing may fail after this call. */
tether_map *map_from_grid(scope *s, const grid *source, const tether_map_options *options);
