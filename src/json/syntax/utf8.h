/* Validates UTF-8, one character at a time. */
#pragma once

#include <stddef.h>

/* The length of the character at `at`, or 0 if the bytes there are not UTF-8. */
static inline size_t utf8_length(const char *at, const char *end) {
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    unsigned lead = (unsigned char)*at;
    if (lead < 0x80) {
        return 1;
    }
    size_t length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
    if (lead < 0xc0 || lead > 0xf4 || (size_t)(end - at) < length) {
        return 0;
    }
    unsigned code = lead & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)at[i] & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | ((unsigned char)at[i] & 0x3f);
    }
    return code < least[length] || code > 0x10ffff || (code & ~0x7ffU) == 0xd800 ? 0 : length;
}
