/* A nav_msgs/OccupancyGrid in JSON, to canonical bytes. */
#pragma once

#include "json/map/format.h"

/* `header` has the settings that were found around the message. */
map_encoder *map_read_occupancy(const reader *r, const field *grid, map_header header);
