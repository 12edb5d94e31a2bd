#include "json/syntax/tokens.h"

#include "json/syntax/utf8.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_NUMBER = 63 }; /* cJSON reads no more characters of a number */

static bool starts_with(const reader *r, const char *at, const char *word) {
    size_t length = strlen(word);
    return (size_t)(r->end - at) >= length && memcmp(at, word, length) == 0;
}

void syntax_fail(const reader *r, const char *at, const char *complaint) {
    size_t line = 1, column = 1;
    for (const char *c = r->text; c < at; c++) {
        if (*c == '\n' || (*c == '\r' && (c + 1 == r->end || c[1] != '\n'))) {
            line++;
            column = 1;
        } else if (((unsigned char)*c & 0xc0) != 0x80) {
            column++;
        }
    }
    if (starts_with(r, at, "//") || starts_with(r, at, "/*") || starts_with(r, at, "#")) {
        complaint = "JSON has no comments; remove this one";
    }
    reader_fail(r, PROBLEM_INVALID_JSON, NULL, "At line %zu, column %zu%s: %s.", line, column,
                at == r->end ? ", where the body ends" : "", complaint);
}

/* The value of \uXXXX, or -1. */
static long code_unit(const reader *r, const char *at) {
    if (r->end - at < 6 || !starts_with(r, at, "\\u")) {
        return -1;
    }
    char digits[5] = {0};
    memcpy(digits, at + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

static const char *scan_escape(const reader *r, const char *at) {
    if (r->end - at >= 2 && at[1] && strchr("\"\\/bfnrt", at[1])) {
        return at + 2;
    }
    long unit = code_unit(r, at);
    if (unit < 0) {
        syntax_fail(r, at, "this is not an escape; write a backslash as \\\\");
    }
    if (unit == 0) {
        syntax_fail(r, at, "a string may not hold \\u0000; remove it");
    }
    if ((unit & 0xf800) != 0xd800) {
        return at + 6;
    }
    if (unit >= 0xdc00 || (code_unit(r, at + 6) & 0xfc00) != 0xdc00) {
        syntax_fail(r, at, "this escape is half of a surrogate pair; add the other half");
    }
    return at + 12;
}

const char *scan_string(const reader *r, const char *at) {
    const char *opening = at++, *end = r->end;
    while (at < end && *at != '"') {
        if (*at == '\\') {
            at = scan_escape(r, at);
            continue;
        }
        if ((unsigned char)*at < ' ') {
            syntax_fail(r, at,
                        "a string holds a line break or control character; close the string, or "
                        "write an escape such as \\n");
        }
        size_t length = utf8_length(at, end);
        if (!length) {
            syntax_fail(r, at, "this text is not UTF-8; save the file as UTF-8");
        }
        at += length;
    }
    if (at == end) {
        syntax_fail(r, opening, "this string is never closed");
    }
    return at + 1;
}

static const char *scan_digits(const reader *r, const char *at) {
    if (at == r->end || !is_digit(*at)) {
        syntax_fail(r, at, "expected a digit; numbers are finite, like 0.5 or -2e3");
    }
    while (at < r->end && is_digit(*at)) {
        at++;
    }
    return at;
}

static const char *scan_number(const reader *r, const char *start) {
    const char *digits = start + (*start == '-'), *at = scan_digits(r, digits);
    if (*digits == '0' && at - digits > 1) {
        syntax_fail(r, digits, "a number may not have a leading zero");
    }
    if (at < r->end && *at == '.') {
        at = scan_digits(r, at + 1);
    }
    if (at < r->end && (*at == 'e' || *at == 'E')) {
        at++;
        at = scan_digits(r, at + (at < r->end && (*at == '+' || *at == '-')));
    }
    if (at - start > LONGEST_NUMBER) {
        syntax_fail(r, start, "this number has over 63 characters; 17 digits are enough");
    }
    return at;
}

const char *scan_scalar(const reader *r, const char *at) {
    static const char *const words[] = {"true", "false", "null"};
    if (at < r->end && (is_digit(*at) || *at == '-')) {
        return scan_number(r, at);
    }
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (starts_with(r, at, words[i])) {
            return at + strlen(words[i]);
        }
    }
    if (starts_with(r, at, "NaN") || starts_with(r, at, "Infinity")) {
        syntax_fail(r, at, "JSON has no NaN or Infinity; send a finite number");
    }
    if (at < r->end && (*at == '\'' || isalpha((unsigned char)*at))) {
        syntax_fail(r, at,
                    "expected a value; text goes in double quotes, and true, false and null are "
                    "lower case");
    }
    syntax_fail(r, at, "expected a value");
}
