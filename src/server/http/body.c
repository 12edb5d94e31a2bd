#include "server/http/body.h"

#include <stdlib.h>
#include <string.h>

static bool check_length(exchange *x, size_t length, const char *what) {
    const settings *chosen = x->call.service->settings;
    bool over_one = length > chosen->body_bytes;
    if (over_one || (length > chosen->buffered_bytes && length > SMALL_BODY)) {
        problem_set(&x->call.failure, PROBLEM_TOO_LARGE, "",
                    "The %s is over the limit of %zu bytes (%s). Send a map as a PNG, once, to "
                    "POST /maps, or raise the limit.",
                    what, over_one ? chosen->body_bytes : chosen->buffered_bytes,
                    over_one ? "--max-body-bytes" : "--max-buffered-bytes");
        return false;
    }
    return true;
}

bool body_check_declared(exchange *x) {
    return check_length(x, x->declared, "body");
}

bool body_reserve(exchange *x, size_t bytes) {
    service *s = x->call.service;
    size_t wanted = bytes > SMALL_BODY ? bytes : 0;
    size_t total = s->traffic.buffered_bytes;
    size_t others = 0;
    bool fits = false;
    do {
        others = total - x->buffered;
        fits = !wanted || !others || others + wanted <= s->settings->buffered_bytes;
    } while (!atomic_compare_exchange_weak(&s->traffic.buffered_bytes, &total,
                                           others + (fits ? wanted : 0)));
    x->buffered = fits ? wanted : 0;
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
static bool grow(exchange *x, body_buffer *buffer, size_t needed) {
    size_t capacity = 2 * needed;
    if (x->declared >= needed && x->declared < capacity) {
        capacity = x->declared;
    }
    char *larger = realloc(buffer->bytes, capacity);
    if (!larger) {
        call_out_of_memory(&x->call);
        return false;
    }
    buffer->bytes = larger;
    buffer->capacity = capacity;
    return true;
}

bool body_append(exchange *x, body_buffer *into, const char *data, size_t length) {
    size_t needed = into->length + length;
    if (!check_length(x, needed, into == &x->inflated ? "inflated body" : "body") ||
        !body_reserve(x, x->received.length + x->inflated.length + length) ||
        (needed > into->capacity && !grow(x, into, needed))) {
        body_discard(x);
        body_reserve(x, 0);
        return false;
    }
    memcpy(into->bytes + into->length, data, length);
    into->length = needed;
    return true;
}

/* The lengths stay, for the log. */
void body_discard(exchange *x) {
    free(x->received.bytes);
    free(x->inflated.bytes);
    x->received.bytes = x->inflated.bytes = NULL;
}
