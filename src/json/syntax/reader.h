/* The state of one parse. A failure jumps back to reader_run(), which frees the parse's memory. */
#pragma once

#include "base/scope.h"
#include "json/syntax/limits.h"
#include "json/syntax/problem.h"

#include <cjson/cJSON.h>

typedef struct reader {
    scope *scratch;
    scope *kept; /* for results, which the caller may detach to outlive the parse */
    const input_limits *limits;
    problem *failure;
    problem_code invalid;   /* the code for a bad value: invalid_request, or invalid_map in a map */
    const char *text, *end; /* the document, as UTF-8 */
    const struct map_finder *finder;  /* of the stored maps that a request names, or NULL */
    const struct coordinates *system; /* of a request's points; NULL until its map is known */
    struct shape_runs *runs;          /* where a request notes its GeoJSON shapes */
} reader;

/* A value with its place in the document, so that an error can point at it. */
typedef struct field {
    const cJSON *value; /* NULL when absent or null */
    const char *raw;    /* the opening bracket of a list that was left as text */
    const struct field *parent;
    const char *key; /* NULL for an item of a list, and for the document */
    size_t index;
} field;

bool reader_run(void (*body)(reader *, void *), void *argument, const input_limits *limits,
                problem *failure);

/* `at` may be NULL. */
_Noreturn void reader_fail(const reader *r, problem_code code, const field *at, const char *format,
                           ...) __attribute__((format(printf, 4, 5)));
/* The detail is the field's name followed by the given words. */
_Noreturn void field_fail(const reader *r, const field *at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
_Noreturn void reader_over_limit(const reader *r, const field *at, const char *things, size_t limit,
                                 const char *flag);
_Noreturn void reader_out_of_memory(const reader *r);

/* Frees the tree with the scratch scope. Fails if it is NULL. */
cJSON *reader_own(const reader *r, cJSON *tree);
