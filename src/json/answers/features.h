/* A plan, a coverage or a reach as GeoJSON. Properties are flat, since a GIS shows them as the
 * columns of a table. */
#pragma once

#include "json/requests/plan_request.h"

/* The members that make the open object a FeatureCollection. */
void write_features(json_writer *w, const plan_request *parsed, const tether_result *result);
