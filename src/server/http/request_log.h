/* A request's id, its line in the log and its count in the metrics. */
#pragma once

#include "server/http/exchange.h"

/* Takes the client's X-Request-Id if it is plain, so that one id follows a request everywhere. */
void request_log_start(exchange *x, const char *method);
/* Logs and counts the request. */
void request_log_end(exchange *x, bool delivered);
