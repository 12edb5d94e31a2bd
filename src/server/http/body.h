/* A request's body, within the limits on one body and on all that are in transit.
 * Calls that return false have set the call's failure. */
#ifndef SERVER_HTTP_BODY_H
#define SERVER_HTTP_BODY_H

#include "server/http/exchange.h"

/* Bodies and answers up to this size are always taken: --max-connections bounds their sum. */
enum { SMALL_BODY = 1 << 16 };

bool body_check_length(exchange *x, size_t length);
bool body_append(exchange *x, const char *data, size_t length);
void body_discard(exchange *x);
/* Sets how much the exchange holds, of its body or later of its answer. */
bool body_reserve(exchange *x, size_t bytes);

#endif
