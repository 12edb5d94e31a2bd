/* What one pixel of a map's image means. docs/maps.md gives the rule, and those of ROS. */
#pragma once

#include "tether.h"

typedef struct pixel {
    uint8_t red, green, blue, alpha;
} pixel;

typedef struct pixel_meaning {
    uint8_t value; /* a cell; in raw mode an OccupancyGrid value */
    bool disputed; /* it is free for some release of ROS and solid here, or the reverse */
} pixel_meaning;

pixel_meaning pixel_read(pixel p, bool image_has_alpha, const tether_map_options *options);
