/* One request as a route's handler sees it, with no HTTP library in sight. */
#pragma once

#include "server/handlers/service.h"
#include "server/handlers/span.h"

#include <stdatomic.h>

#define GEOJSON_TYPE "application/geo+json"

enum { QUICK_WAIT_MS = 10 };

struct call;

typedef enum route_effort {
    EFFORT_NONE, /* answered on the loop */
    EFFORT_QUICK,
    EFFORT_LONG
} route_effort;

typedef struct route {
    const char *method, *path;
    void (*handle)(struct call *);
    route_effort effort;
    tether_task task;
    bool needs_no_token;
    const char *content_type; /* when not JSON */
} route;

typedef struct call {
    service *service;
    const route *route; /* NULL when none matches */
    const char *path, *content_type;
    span body;
    span name;         /* the query's `name` parameter, with a NUL after it */
    size_t name_count; /* how often the query has one */
    bool prefers_geojson;
    atomic_bool cancelled;
    /* A quick request does not wait long for a map that another one is building, or a fleet on one
     * uncached map would fill the lane. Its handler sets needs_long_lane, and is run again there.
     */
    bool is_quick, needs_long_lane;

    /* A handler sets `failure`, or else `status` and what it has of `text` and `file`. */
    problem failure;
    int status;
    json_text text;
    bool is_geojson;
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
