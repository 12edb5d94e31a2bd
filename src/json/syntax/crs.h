/* The `crs` member of GeoJSON as of 2008, which RFC 7946 dropped but every GIS still writes. Tells
 * longitude and latitude from projected systems by name, without a database of them. */
#pragma once

#include "json/syntax/reader.h"

typedef enum crs_kind { CRS_ABSENT, CRS_DEGREES, CRS_PLAIN } crs_kind;

typedef struct crs {
    crs_kind kind;
    const char *name; /* if plain. Every spelling of an EPSG code gives the same. */
} crs;

/* The object's own, or else that of what it is in. The name is in r->scratch. */
crs crs_read(const reader *r, const field *object, crs outer);

/* 0 if the name is NULL or has none. */
long crs_epsg_code(const char *name);
/* Whether it is a Mercator projection, whose unit is a metre only at the equator. */
bool crs_is_mercator(const char *name);

/* Fails if a shape in this system evidently does not belong on the map, r->system. */
void crs_expect_on_map(const reader *r, const field *geometry, crs given);
/* The same for a point of a shape that names no system. */
void crs_expect_point_on_map(const reader *r, const field *geometry, tether_point given);
