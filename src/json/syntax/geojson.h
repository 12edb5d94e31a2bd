/* Reads the polygons and lines of a GeoJSON value (RFC 7946), as a map or as a request's shape. Its
 * `coordinates` are text, as other long lists are. */
#pragma once

#include "json/syntax/crs.h"
#include "json/syntax/lists.h"

/* Stored maps hold these numbers. */
typedef enum geojson_role {
    ROLE_FLOOR,
    ROLE_OBSTACLE,
    ROLE_KEEP_OUT,
    ROLE_PROTECTED,
    ROLE_REGION,
    ROLE_COUNT
} geojson_role;

#define NO_FEATURE UINT32_MAX

typedef struct geojson_part {
    tether_shape shape; /* a ring, a polygon or a line; its points last only for the visit */
    const field *geometry;
    crs system;
    geojson_role role;
    size_t feature; /* its index in a FeatureCollection, or NO_FEATURE */
} geojson_part;

typedef void geojson_visitor(void *context, const geojson_part *part);

/* Whether this is an object whose `type` is one of GeoJSON's. */
bool field_is_geojson(const reader *r, const field *at);

/* Reads roles, and checks that coordinates without a projected `crs` can be degrees. */
void geojson_read_map(const reader *r, const field *at, point_budget *budget,
                      geojson_visitor *visit, void *context);
/* Ignores roles. Its points are on the request's map, like any others. */
void geojson_read_shape(const reader *r, const field *at, point_budget *budget,
                        geojson_visitor *visit, void *context);
