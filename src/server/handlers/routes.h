/* Which handler serves a method and path, and in which lane of the pool. */
#pragma once

#include "tether.h"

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

enum { ROUTE_COUNT = 16, ALLOWED_METHODS_SIZE = 48 };

extern const route routes[ROUTE_COUNT];

/* NULL when none matches. HEAD counts as GET. */
const route *route_find(const char *method, const char *path);
/* The value of an Allow header; empty for an unknown path. */
void route_list_methods(const char *path, char methods[ALLOWED_METHODS_SIZE]);
