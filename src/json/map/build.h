/* From a map's canonical bytes to the library's map. */
#pragma once

#include "json/map/site.h"
#include "json/map/sources.h"

/* `prefix` is where the map is in its request: "/map" when inline, else "". NULL sets *failure. */
site *site_build(const map_spec *spec, const input_limits *limits, const char *prefix,
                 problem *failure);
void site_free(site *place);

/* The library's map alone: without a GeoJSON site's zones, and in metres. */
tether_map *map_spec_build(const map_spec *spec, const input_limits *limits, const char *prefix,
                           problem *failure);
