/* What a request's first line asks for. */
#pragma once

#include "server/http/exchange.h"

/* Sets the exchange's host, and the call's path and `name` parameter. `url` has no query. */
void target_read(exchange *x, const char *url);
