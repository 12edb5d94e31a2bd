/* A JSON map in any of its forms, to canonical bytes. */
#pragma once

#include "json/map/format.h"

/* The spec is sealed. */
map_encoder *map_read(reader *r, const field *map);
