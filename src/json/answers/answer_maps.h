/* The answers of the routes under /maps. */
#pragma once

#include "json/map/site.h"
#include "json/map/sources.h"

#include <time.h>

/* POST /maps with `outline` NULL; GET /maps/{id} with the result of TETHER_TASK_OUTLINE. */
json_text answer_write_map(const char *id, const site *place, const tether_result *outline);

typedef struct map_listing {
    char id[MAP_ID_LENGTH + 1];
    size_t bytes;
    time_t stored_at;
    const char *const *names;
    size_t name_count;
} map_listing;

/* GET /maps: {"maps": [{"id", "names", "bytes", "stored_at"}]} */
json_text answer_write_map_list(const map_listing *maps, size_t count);
