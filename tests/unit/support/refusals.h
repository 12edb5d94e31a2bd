/* For tests of the JSON layer. Their JSON is written with ` for ", to stay readable. */
#ifndef SUPPORT_REFUSALS_H
#define SUPPORT_REFUSALS_H

#include "support/suite.h"
#include "json/syntax/problem.h"

#include <stdlib.h>
#include <string.h>

#define ROWS_OF(table) ((int)(sizeof(table) / sizeof *(table)))

typedef struct refusal {
    const char *json;
    problem_code code;
    const char *pointer, *words;
} refusal;

/* strlen(text) bytes from malloc, with no NUL, so that a sanitiser sees any read past them. */
static inline char *with_quotes(const char *text) {
    size_t length = strlen(text);
    char *json = malloc(length ? length : 1);
    for (size_t i = 0; i < length; i++) {
        json[i] = (char)(text[i] == '`' ? '"' : text[i]);
    }
    return json;
}

static inline void expect_refusal(const problem *failure, const refusal *expected) {
    ck_assert_str_eq(problem_name(failure->code), problem_name(expected->code));
    ck_assert_str_eq(failure->pointer, expected->pointer);
    ck_assert_msg(strstr(failure->detail, expected->words), "%s", failure->detail);
}

#endif
