/* A request's body, within the limits on one body and on all that are in transit.
 * Calls that return false have set the call's failure. The thread that has the exchange, the
 * loop's or a worker, may make them. */
#pragma once

#include "server/http/exchange.h"

/* Bodies and answers up to this size are always taken: --max-connections bounds their sum. */
enum { SMALL_BODY = 1 << 16 };

/* Judges the Content-Length. */
bool body_check_declared(exchange *x);
/* `into` is the exchange's `received` or its `inflated`. A failure discards both. */
bool body_append(exchange *x, body_buffer *into, const char *data, size_t length);
void body_discard(exchange *x);
/* Sets how much the exchange holds, of its body or later of its answer. */
bool body_reserve(exchange *x, size_t bytes);
