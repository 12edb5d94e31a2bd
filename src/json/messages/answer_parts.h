/* Members that answers about plans and about maps have in common. */
#pragma once

#include "json/syntax/writer.h"

void write_polygons(json_writer *w, const char *key, const tether_result *result);

/* The map's warnings, then any others of `result`, which may be NULL. */
void write_warnings(json_writer *w, const tether_map *map, const tether_result *result);
