/* Whether an upload fits the store's limits. A map is superseded if it was only ever uploaded with
 * a name, and none points at it any more. Such maps give way, oldest first, so that a name can be
 * updated without end while robots finish their work on recent ids. */
#pragma once

#include "server/store/catalog.h"

typedef struct eviction {
    const map_listing *map;
    double superseded_at;
} eviction;

typedef struct evictions {
    eviction *items; /* from malloc, also after a failure */
    size_t count;
} evictions;

bool quota_admit_name(const store *s, const catalog *all, const char *name, problem *failure);
/* `name` is the upload's, or NULL. The map that it is about to leave may be among *to_go. */
bool quota_admit_map(const store *s, const catalog *all, const map_spec *spec, const char *name,
                     evictions *to_go, problem *failure);
