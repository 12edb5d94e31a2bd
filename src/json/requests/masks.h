/* Grids among a request's shapes: given there, or stored. */
#pragma once

#include "json/map/sources.h"
#include "json/syntax/reader.h"

enum { MAX_MASKS = 16 }; /* in one list */

/* Finds a stored map by its id or name, and keeps it until `holder` closes. NULL means that it has
 * set the parse's failure. */
typedef struct map_finder {
    const tether_map *(*find)(void *context, const char *reference, scope *holder);
    void *context;
} map_finder;

/* A `map_id`: text that could be an id or a name. */
const char *read_map_reference(const reader *r, const field *id);

/* The shape's grid lasts as long as r->kept. */
tether_shape read_mask(const reader *r, const field *item);
