/* All that the data folder holds: its maps, each with the names that point at it. */
#pragma once

#include "server/store/folder.h"
#include "json/answers/answer_maps.h"

/* Names that are damaged, or whose map is gone, are left out. */
typedef struct catalog {
    map_listing *maps; /* oldest first */
    size_t map_count;
    const char **names; /* those of all maps */
    size_t name_count;
    struct name_file *name_files; /* hold the names' text */
} catalog;

/* Free the catalog after a failure too. */
bool catalog_read(catalog *all, const store *s, problem *failure);
void catalog_free(catalog *all);
