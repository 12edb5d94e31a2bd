/* The HTTP response to a call. */
#pragma once

#include "server/http/exchange.h"

/* Hands the call's answer, or its failure, to libmicrohttpd. MHD_NO closes the connection. */
enum MHD_Result reply_send(exchange *x);
