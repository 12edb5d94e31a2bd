#ifndef MAP_OCCUPANCY_H
#define MAP_OCCUPANCY_H

#include "map/grid.h"

/* Anything but a percentage is unknown. */
static inline uint8_t cell_of_occupancy(int percent, const tether_map_options *options) {
    if (percent < 0 || percent > 100) {
        return CELL_UNKNOWN;
    }
    return percent / 100.0 <= options->free_thresh ? CELL_FREE : CELL_OCCUPIED;
}

#endif
