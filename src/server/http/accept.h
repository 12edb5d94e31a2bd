/* The weights in Accept and Accept-Encoding headers (RFC 9110, section 12.4.2). */
#pragma once

#include "server/http/exchange.h"

/* From 0 to 1, or NaN if the header does not have this name. The least, if it has it twice. */
double accept_weight(const exchange *x, const char *header, const char *name);

/* Whether the client names GeoJSON, and likes it no less than plain JSON. */
bool accept_prefers_geojson(const exchange *x);
