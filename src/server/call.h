/* One request as a route's handler sees it, with no HTTP library in sight. */
#ifndef SERVER_CALL_H
#define SERVER_CALL_H

#include "server/multipart.h"
#include "server/routes.h"
#include "server/service.h"

#include <stdatomic.h>

enum { QUICK_WAIT_MS = 10 };

/* For the log and the metrics. */
typedef struct plan_facts {
    bool solved, is_plan, optimal, map_cache_hit;
    size_t goal_hits, goal_misses;
} plan_facts;

typedef struct call {
    service *service;
    const route *route; /* NULL when none matches */
    const char *path, *content_type;
    span body;
    atomic_bool cancelled;
    /* A quick request does not wait long for a map that another one is building, or a fleet on one
     * cold map would fill the lane. Its handler gives way, and runs again in the long lane. */
    bool is_quick, gave_way;

    /* A handler sets `failure`, or else `status` and what it has of `text` and `file`. */
    problem failure;
    int status;
    json_text text;
    const struct asset *file;
    char map_id[MAP_ID_LENGTH + 1];
    plan_facts plan;
} call;

/* Takes the text, which may be one that ran out of memory. */
void call_answer(call *c, int status, json_text text);
void call_out_of_memory(call *c);
/* Runs the planner with the service's cache, threads and limits, until the client goes. */
tether_status call_solve(call *c, const tether_map *map, tether_request request,
                         tether_result **result, tether_error *error);

#endif
