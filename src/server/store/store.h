/* Stored maps and their names. A `reference` is what a client calls a map: its id or a name, or any
 * other text, which is refused. These calls block, and any thread may make them. Those that fail
 * have set *failure.
 *
 * Writers take turns on a lock file, which keeps the quota exact among replicas. Readers need no
 * lock: a map is durable before a name points at it, and goes only after its names. */
#pragma once

#include "server/store/folder.h"
#include "json/map/sources.h"

/* Makes the folder and its parents where they are missing. */
bool store_prepare(const store *s, problem *failure);

/* The map, and its valid name unless that is NULL, are on the disk when this returns. An intact
 * copy is kept, a damaged one replaced. */
bool store_put(const store *s, const map_spec *spec, const char *name, bool *created,
               problem *failure);
/* Finds the id of a map that is stored. */
bool store_find(const store *s, const char *reference, char id[MAP_ID_LENGTH + 1],
                problem *failure);
map_spec *store_get(const store *s, const char *id, problem *failure);
/* An id takes the map's names with it. A name takes its map, unless that has another name or
 * was ever uploaded without one. `removed` becomes the id of the map that went, or empty. */
bool store_remove(const store *s, const char *reference, char removed[MAP_ID_LENGTH + 1],
                  problem *failure);
