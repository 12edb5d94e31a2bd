/* The strict grammar of JSON's strings and numbers. Each scan returns the end of its token. */
#pragma once

#include "json/syntax/reader.h"

static inline const char *skip_space(const reader *r, const char *at) {
    while (at < r->end && (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t')) {
        at++;
    }
    return at;
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

const char *scan_string(const reader *r, const char *at);
/* A number, true, false or null. */
const char *scan_scalar(const reader *r, const char *at);

/* invalid_json, with the line and column of `at`. */
_Noreturn void syntax_fail(const reader *r, const char *at, const char *complaint);
