/* Inflates a gzip body (RFC 1952) piece by piece, so that limits stop it early. */
#pragma once

#include "server/http/exchange.h"

/* Reads the header into x->is_gzip. False has set the call's failure. */
bool content_encoding_admit(exchange *x);
/* Sets the call's body from what was received. It takes time, so only a worker calls it.
 * False if the call has failed, is cancelled or needs the long lane. */
bool content_encoding_decode(exchange *x);
