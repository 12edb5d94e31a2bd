/* Collects a body in memory, and accounts for it in --max-buffered-bytes. */
#include "server/http/body.h"

#include <stdlib.h>
#include <string.h>

bool body_check_length(exchange *x, size_t length) {
    const settings *chosen = x->call.service->settings;
    bool over_one = length > chosen->body_bytes;
    if (over_one || (length > chosen->buffered_bytes && length > SMALL_BODY)) {
        problem_set(&x->call.failure, PROBLEM_TOO_LARGE, "",
                    "The body is over the limit of %zu bytes (%s). Send a map as a PNG, once, to "
                    "POST /maps, or raise the limit.",
                    over_one ? chosen->body_bytes : chosen->buffered_bytes,
                    over_one ? "--max-body-bytes" : "--max-buffered-bytes");
        return false;
    }
    return true;
}

bool body_reserve(exchange *x, size_t bytes) {
    service *s = x->call.service;
    size_t others = s->traffic.buffered_bytes - x->buffered;
    bool fits = bytes <= SMALL_BODY || !others || others + bytes <= s->settings->buffered_bytes;
    x->buffered = fits && bytes > SMALL_BODY ? bytes : 0;
    s->traffic.buffered_bytes = others + x->buffered;
    if (!fits) {
        x->transport->connections.short_of_memory = true;
        problem_set(&x->call.failure, PROBLEM_OVERLOADED, "",
                    "Large bodies in transit are at their limit of %zu bytes "
                    "(--max-buffered-bytes). Try again shortly.",
                    s->settings->buffered_bytes);
    }
    return fits;
}

/* Memory follows what arrives, because a declared length costs the client nothing. */
static bool grow(exchange *x, size_t needed) {
    size_t capacity = 2 * needed;
    if (x->declared >= needed && x->declared < capacity) {
        capacity = x->declared;
    }
    char *larger = realloc(x->body, capacity);
    if (!larger) {
        call_out_of_memory(&x->call);
        return false;
    }
    x->body = larger;
    x->capacity = capacity;
    return true;
}

bool body_append(exchange *x, const char *data, size_t length) {
    size_t needed = x->received + length;
    if (!body_check_length(x, needed) || !body_reserve(x, needed) ||
        (needed > x->capacity && !grow(x, needed))) {
        body_discard(x);
        body_reserve(x, 0);
        return false;
    }
    memcpy(x->body + x->received, data, length);
    x->received = needed;
    return true;
}

void body_discard(exchange *x) {
    free(x->body);
    x->body = NULL;
}
