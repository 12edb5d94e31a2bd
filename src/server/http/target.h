/* Reads a request target: a path, or the whole URL that proxies and their clients send. The host of
 * a whole URL counts instead of the Host header (RFC 9112, section 3.2.2). */
#pragma once

#include "server/http/exchange.h"

/* Sets the exchange's host, and the call's path and `name` parameter. `url` has no query. */
void target_read(exchange *x, const char *url);
