/* The body of a planning route, as the library's structs. */
#pragma once

#include "json/map/map_spec.h"
#include "json/map/site.h"
#include "json/requests/masks.h"

/* What a client calls a goal: text, a number, or nothing. */
typedef struct goal_id {
    const char *text;
    double number;
    bool is_number;
} goal_id;

typedef struct plan_request {
    tether_request request; /* the caller adds cache, parallel_for, cancelled and memory_limit */
    const goal_id *goal_ids;
    goal_id target_id;    /* of the `target` or `finish` */
    bool goal_is_home;    /* /tp is then planned as a reconfiguration */
    bool path_is_message; /* a nav_msgs/Path, whose points are in `poses` */
    const map_spec *map;  /* NULL when the request names a stored map */
    /* The id of `map`, or else what the client called a stored map. The caller looks that up, and
     * puts the map's id here for the answer. */
    char map_id[MAP_ID_LENGTH + 1];
    const map_finder *finder;
    const site *site; /* from plan_request_on_site() */
    wording terms;    /* for the library's messages */
    bool has_geojson_shapes;
    struct scope *memory;
} plan_request;
