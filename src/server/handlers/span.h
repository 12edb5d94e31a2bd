/* Bytes inside a header or a body, with no NUL at their end. Comparisons ignore case. */
#pragma once

#include <stdbool.h>
#include <string.h>
#include <strings.h>

typedef struct span {
    const char *bytes; /* NULL for something that is absent */
    size_t length;
} span;

static inline bool span_starts_with(span text, const char *prefix) {
    size_t length = strlen(prefix);
    return text.length >= length && strncasecmp(text.bytes, prefix, length) == 0;
}

static inline bool span_equals(span text, const char *word) {
    return text.length == strlen(word) && span_starts_with(text, word);
}
