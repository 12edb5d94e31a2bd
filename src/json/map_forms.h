/* A JSON map in any of its forms, to canonical bytes. */
#ifndef JSON_MAP_FORMS_H
#define JSON_MAP_FORMS_H

#include "json/map_format.h"

/* The spec is sealed. */
map_encoder *map_read(reader *r, const field *map);

/* A nav_msgs/OccupancyGrid, over the settings found around it. */
map_encoder *map_read_occupancy(const reader *r, const field *grid, map_header header);

#endif
