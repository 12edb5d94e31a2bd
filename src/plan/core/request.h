/* Checks a request of the C interface, and fills in its defaults. */
#pragma once

#include "base/scope.h"

/* The caller's request with its defaults filled in; fails on a value that cannot be right. */
tether_request request_read(scope *s, const tether_map *map, const tether_request *given);

/* A JSON pointer to a goal, for errors and warnings. */
const char *request_goal_field(scope *s, const tether_request *request, int32_t goal);

static inline bool request_has_finish(const tether_request *r) {
    return r->task == TETHER_TASK_TMV || r->task == TETHER_TASK_TTSP ||
           r->task == TETHER_TASK_COVERAGE;
}
