#ifndef SERVER_ADMISSION_H
#define SERVER_ADMISSION_H

#include "server/exchange.h"

/* Judges a request by its headers alone, and finds its route. False has set the call's failure. */
bool admit_request(exchange *x, const char *method);

#endif
