/* A map as the service uses it: the library's map, with what a GeoJSON map says besides. */
#pragma once

#include "json/syntax/coordinates.h"
#include "json/syntax/wording.h"

/* Shapes in the library's coordinates, and where each is in the GeoJSON. */
typedef struct site_layer {
    ARRAY(tether_shape) shapes;
    ARRAY(const char *) names;
} site_layer;

typedef struct site {
    tether_map *map;
    bool is_geojson;
    coordinates system;
    tether_point min,
        max; /* if in degrees: the floor's box; across the date line, min.x is greater */
    site_layer keep_out, protect, region;
    wording terms; /* for the map's own warnings */
    size_t bytes;
    scope *memory;
} site;

/* NULL unless the site is in degrees. */
static inline const projection *site_plane(const site *place) {
    return place && place->system.in_degrees ? &place->system.plane : NULL;
}
