/* Parsed maps, shared through the cache. Release an entry with cache_release(); its cache_value()
 * is the site, whose id is then the call's. NULL means that the call's failure is set. */
#pragma once

#include "base/cache.h"
#include "server/handlers/call.h"

/* `prefix` is where the map is in the request. */
cache_entry *hold_given_map(call *c, const map_spec *spec, const char *prefix);
/* `reference` is an id or a name. */
cache_entry *hold_stored_map(call *c, const char *reference);
/* Drops the map whose id is the call's. */
void forget_map(call *c);
