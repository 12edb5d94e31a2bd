/* Turns the values of a nav_msgs/OccupancyGrid, or of an image in raw mode, into cells. It knows
 * two kinds of grid that only look like one: a mask of 0 and 1, and a costmap. */
#pragma once

#include "map/grids/grid.h"
#include "map/map.h"

/* Anything but a percentage is unknown. */
static inline uint8_t cell_of_occupancy(int percent, const tether_map_options *options) {
    if (percent < 0 || percent > 100) {
        return CELL_UNKNOWN;
    }
    return percent / 100.0 <= options->free_thresh ? CELL_FREE : CELL_OCCUPIED;
}

typedef struct occupancy {
    const int8_t *values;
    size_t width, height;
} occupancy;

/* Returns the cells, and adds warnings about values that may mean something else. */
const uint8_t *occupancy_cells(scope *s, occupancy source, const tether_map_options *options,
                               warning_list *warnings);
