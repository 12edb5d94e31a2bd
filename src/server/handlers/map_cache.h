/* Parsed maps, shared through the cache. Release an entry with cache_release(); its cache_value()
 * is the tether_map. NULL means that the call's failure is set. */
#ifndef SERVER_HANDLERS_MAP_CACHE_H
#define SERVER_HANDLERS_MAP_CACHE_H

#include "base/cache.h"
#include "server/handlers/call.h"

/* `prefix` is where the map is in the request. */
cache_entry *hold_given_map(call *c, const map_spec *spec, const char *prefix);
/* The map whose id is the call's. */
cache_entry *hold_stored_map(call *c);
void forget_map(call *c);

#endif
