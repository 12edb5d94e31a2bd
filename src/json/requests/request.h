/* Reads the body of a planning route, and checks it against the server's limits. */
#pragma once

#include "json/requests/plan_request.h"

/* Any task but TETHER_TASK_OUTLINE. The result does not refer to `body`, which needs no NUL at
 * its end. NULL after setting *failure. The finder gives the stored grids that shapes name; it may
 * be NULL. */
plan_request *plan_request_parse(const map_finder *finder, tether_task task, const char *body,
                                 size_t length, const input_limits *limits, problem *failure);

/* What a point means depends on the map, which is known only after a first reading. This reads the
 * body again if the site calls for that, and replaces *parsed. On failure *parsed stays. The site
 * must outlive it. */
bool plan_request_on_site(plan_request **parsed, const site *place, const char *body, size_t length,
                          const input_limits *limits, problem *failure);
void plan_request_free(plan_request *parsed);
