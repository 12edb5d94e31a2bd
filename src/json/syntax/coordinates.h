/* Projects a request's points to metres, and refuses those that are swapped or are not degrees. */
#pragma once

#include "json/syntax/projection.h"
#include "json/syntax/reader.h"

/* In metres: how wide a floor in degrees may be each way, and how far from it any shape. */
enum { WIDEST_SITE = 20000, FARTHEST_SHAPE = 100000 };

typedef struct coordinates {
    bool in_degrees;
    projection plane;      /* if in degrees */
    const char *crs;       /* if not: the name of the map's system, or NULL */
    tether_point min, max; /* the map's box, as the library has it */
} coordinates;

/* Longitudes may run on past the date line, as web maps write them. */
bool could_be_degrees(tether_point given);

/* The point as the library takes it: in metres if r->system is in degrees, and else as it is. Fails
 * on a point that is evidently not the site's longitude and latitude. */
tether_point coordinates_place(const reader *r, const field *at, tether_point given);
