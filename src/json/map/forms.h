/* A JSON map in any of its forms, to canonical bytes. */
#ifndef JSON_MAP_FORMS_H
#define JSON_MAP_FORMS_H

#include "json/map/format.h"

/* The spec is sealed. */
map_encoder *map_read(reader *r, const field *map);

#endif
