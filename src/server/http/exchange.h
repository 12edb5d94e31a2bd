/* One request and its answer, from the headers to the line in the log. */
#pragma once

#include "server/handlers/call.h"
#include "server/http/transport.h"

#include <microhttpd.h>

typedef struct body_buffer {
    char *bytes;
    size_t length, capacity;
} body_buffer;

typedef struct exchange {
    job job; /* first, so that the pool's pointer is the exchange */
    call call;
    transport *transport;
    struct MHD_Connection *http;
    connection *client;
    double started_ms;
    char id[65], method[16], path[128]; /* cut short for the log */
    const char *shared_with;            /* the Origin, if it gets CORS headers */
    const char *host;                   /* NULL when the request names none */
    char authority[262]; /* of a target that is a whole URL: the longest host name, with a port */
    bool is_options, is_gzip;
    bool is_whole; /* libmicrohttpd has read all of the request, and knows that */

    body_buffer received, inflated;
    size_t declared, sent;
    size_t gzip_from; /* the length from which an answer is compressed */
    bool answers_gzip;
    size_t buffered; /* this exchange's share of the traffic's buffered_bytes */
} exchange;

/* The header's first line; NULL when it is absent. */
const char *exchange_header(const exchange *x, const char *name);
/* For a header that is a list, which may be spread over several lines (RFC 9110, section 5.3).
 * Visits each until that returns false, and returns whether it never did. */
bool exchange_visit_header(const exchange *x, const char *name,
                           bool (*visit)(void *context, const char *line), void *context);
