/* GeoJSON as a form of map: to its canonical bytes, and from those to a site.
 *
 * A map keeps the coordinates that were given, so that its id does not depend on the C library's
 * sines. They are projected each time that it is built. */
#pragma once

#include "json/map/format.h"
#include "json/map/site.h"

map_encoder *geojson_map_encode(const reader *r, const field *map);

/* Fills in the site, in its own memory, but for the map, which it returns. NULL sets *error. */
tether_map *geojson_map_build(map_decoder *d, site *place, const tether_map_options *options,
                              tether_error *error);
