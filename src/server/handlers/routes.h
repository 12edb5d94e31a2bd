/* Which handler serves a method and path, and in which lane of the pool. */
#pragma once

#include "server/handlers/call.h"

enum { ROUTE_COUNT = 16, ALLOWED_METHODS_SIZE = 48 };

extern const route routes[];

/* NULL when none matches. HEAD counts as GET. */
const route *route_find(const char *method, const char *path);
/* The value of an Allow header; empty for an unknown path. */
void route_list_methods(const char *path, char methods[ALLOWED_METHODS_SIZE]);
