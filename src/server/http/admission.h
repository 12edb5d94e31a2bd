/* Whether a request may go on, judged before its body is read. */
#pragma once

#include "server/http/exchange.h"

/* Judges a request by its headers alone, and finds its route. False has set the call's failure. */
bool admit_request(exchange *x, const char *method);
