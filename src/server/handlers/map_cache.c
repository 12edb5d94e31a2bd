#include "server/handlers/map_cache.h"

#include "base/clock.h"
#include "json/map/build.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Between reading a name and reading its map, an upload may move the one and evict the other.
 * That takes several synced writes, so it does not happen this many times in a row. */
enum { NAME_LOOKUPS = 8 };

typedef struct map_key {
    char kind, id[MAP_ID_LENGTH];
} map_key;

static map_key key_of(const call *c) {
    map_key key = {.kind = CACHE_KEY_MAP};
    memcpy(key.id, c->map_id, sizeof key.id);
    return key;
}

static void destroy_map(void *map) {
    site_free(map);
}

static site *build(call *c, const map_spec *given, const char *prefix) {
    map_spec *stored = given ? NULL : store_get(&c->service->store, c->map_id, &c->failure);
    const map_spec *spec = given ? given : stored;
    const input_limits *limits = &c->service->settings->input;
    site *map = spec ? site_build(spec, limits, prefix, &c->failure) : NULL;
    free(stored);
    return map;
}

static cache_entry *hold(call *c, const map_spec *given, const char *prefix) {
    map_key key = key_of(c);
    cache_entry *entry = cache_acquire(c->service->cache, &key, sizeof key,
                                       c->is_quick ? clock_ms() + QUICK_WAIT_MS : INFINITY);
    if (!entry) {
        c->needs_long_lane = c->is_quick;
        call_out_of_memory(c);
    } else if (!cache_value(entry)) {
        site *map = build(c, given, prefix);
        if (!map) {
            cache_release(entry);
            return NULL;
        }
        cache_publish(entry, map, map->bytes, destroy_map);
    }
    return entry;
}

cache_entry *hold_given_map(call *c, const map_spec *spec, const char *prefix) {
    memcpy(c->map_id, spec->id, sizeof c->map_id);
    return hold(c, spec, prefix);
}

/* Only the folder knows what is stored: the cache also holds inline maps, and maps that another
 * replica has deleted. */
cache_entry *hold_stored_map(call *c, const char *reference) {
    cache_entry *entry = NULL;
    int lookups = map_id_is_valid(reference) ? 1 : NAME_LOOKUPS;
    do {
        c->failure.code = PROBLEM_OK;
        if (store_find(&c->service->store, reference, c->map_id, &c->failure)) {
            entry = hold(c, NULL, "");
        }
    } while (c->failure.code == PROBLEM_UNKNOWN_MAP && --lookups > 0);
    return entry;
}

void forget_map(call *c) {
    map_key key = key_of(c);
    cache_forget(c->service->cache, &key, sizeof key);
}
