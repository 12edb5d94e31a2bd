/* Reads a pixel as the ROS map servers do. They differ on colour, on alpha and at the thresholds
 * themselves. There, what any of them sees as a wall by its colour stays a wall. docs/maps.md gives
 * the rule. */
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
