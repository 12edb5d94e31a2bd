/* Sends answers with gzip to clients that prefer it (RFC 9110, section 12.5.3). */
#pragma once

#include "server/http/exchange.h"

/* Reads the header into x->gzip_from. */
void accept_encoding_read(exchange *x);
/* Compresses the call's text if that is wanted, and then sets x->answers_gzip. A text that cannot
 * be compressed stays as it is. Beyond SMALL_BODY this takes time, and is for a worker. */
void accept_encoding_compress(exchange *x);
