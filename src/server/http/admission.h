/* Whether a request may go on, judged before its body is read. Checks a request's sender,
 * connection, route, declared length and encoding, in that order. */
#pragma once

#include "server/http/exchange.h"

/* Judges a request by its headers alone, and finds its route. False has set the call's failure. */
bool admit_request(exchange *x, const char *method);
