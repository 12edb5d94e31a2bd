/* Members that answers about plans and about maps have in common. */
#pragma once

#include "json/syntax/writer.h"

enum { ANGLE_DECIMALS = 6 };

/* The members of a polygon's object. */
void write_rings(json_writer *w, const tether_polygon *polygon);
void write_polygons(json_writer *w, const char *key, const tether_result *result);

/* The map's warnings, then any others of `result`, which may be NULL. */
void write_warnings(json_writer *w, const tether_map *map, const tether_result *result);
