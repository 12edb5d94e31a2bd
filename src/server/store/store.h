/* Stored maps: a file for each, named by its id, in a folder that replicas may share.
 * These calls block, and any thread may make them. Those that fail have set *failure. */
#ifndef SERVER_STORE_STORE_H
#define SERVER_STORE_STORE_H

#include "json/messages/answer_maps.h"

#include <limits.h>

typedef struct store {
    char folder[PATH_MAX - 128]; /* leaves room for a file's name */
    size_t byte_quota, map_quota;
} store;

/* Makes the folder and its parents where they are missing. */
bool store_prepare(const store *s, problem *failure);

/* The map is on the disk when this returns. An intact copy is kept, a damaged one replaced. */
bool store_put(const store *s, const map_spec *spec, bool *created, problem *failure);
bool store_has(const store *s, const char *id, problem *failure);
map_spec *store_get(const store *s, const char *id, problem *failure);
bool store_remove(const store *s, const char *id, problem *failure);

typedef struct store_listing {
    map_listing *maps; /* from malloc, also after a failure; oldest first */
    size_t count, capacity;
} store_listing;

bool store_list(const store *s, store_listing *listing, problem *failure);

#endif
