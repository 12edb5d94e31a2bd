#ifndef SERVER_RECORD_H
#define SERVER_RECORD_H

#include "server/exchange.h"

/* Takes the client's X-Request-Id if it is plain, so that one id follows a request everywhere. */
void record_start(exchange *x, const char *method);
/* Logs and counts the request. */
void record_end(exchange *x, bool delivered);

#endif
