/* The bodies of successful answers, and of `unreachable`. */
#ifndef JSON_ANSWER_H
#define JSON_ANSWER_H

#include "json/request.h"

#include <time.h>

/* A plan, configurations, a check or a reach, as the request's task says. */
json_text answer_write(const plan_request *parsed, const tether_map *map,
                       const tether_result *result);
/* The problem for TETHER_UNREACHABLE, with its list of goals. */
json_text answer_write_unreachable(const plan_request *parsed, const problem *failure,
                                   const tether_result *result);

/* POST /maps with `outline` NULL; GET /maps/{id} with the result of TETHER_TASK_OUTLINE. */
json_text answer_write_map(const char *id, const tether_map *map, const tether_result *outline);

typedef struct map_listing {
    char id[MAP_ID_LENGTH + 1];
    size_t bytes;
    time_t stored_at;
} map_listing;

/* GET /maps: {"maps": [{"id", "bytes", "stored_at"}]} */
json_text answer_write_map_list(const map_listing *maps, size_t count);

#endif
