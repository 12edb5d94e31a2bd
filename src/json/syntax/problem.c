#include "json/syntax/problem.h"

#include <stdarg.h>
#include <stdio.h>

static const struct {
    int http_status;
    const char *name, *title;
} KINDS[] = {{200, "ok", "Success"},
#define PROBLEM_KIND(id, status, name, title) {status, name, title},
             PROBLEMS(PROBLEM_KIND)
#undef PROBLEM_KIND
};

/* A library status without a problem of the same name does not compile. */
static const problem_code CODE_OF_STATUS[] = {
#define STATUS_CODE(id, name, title) PROBLEM_##id,
    TETHER_STATUSES(STATUS_CODE)
#undef STATUS_CODE
};

int problem_http_status(problem_code code) {
    return KINDS[code].http_status;
}

const char *problem_name(problem_code code) {
    return KINDS[code].name;
}

void problem_set(problem *failure, problem_code code, const char *pointer, const char *format,
                 ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(failure->detail, sizeof failure->detail, format, arguments);
    va_end(arguments);
    (void)snprintf(failure->pointer, sizeof failure->pointer, "%s", pointer ? pointer : "");
    failure->code = code;
}

void problem_from_error(problem *failure, const tether_error *error, const char *prefix) {
    problem_set(failure, CODE_OF_STATUS[error->status], "", "%s", error->detail);
    if (error->field[0] || error->status == TETHER_INVALID_MAP) {
        (void)snprintf(failure->pointer, sizeof failure->pointer, "%s%s", prefix, error->field);
    }
}

void problem_begin(json_writer *w, const problem *failure) {
    json_open(w, NULL, '{');
    json_count(w, "status", (size_t)KINDS[failure->code].http_status);
    json_string(w, "code", KINDS[failure->code].name);
    json_string(w, "title", KINDS[failure->code].title);
    json_string(w, "detail", failure->detail);
    if (failure->pointer[0]) {
        json_string(w, "pointer", failure->pointer);
    }
}

json_text problem_write(const problem *failure) {
    json_writer w = {0};
    problem_begin(&w, failure);
    json_close(&w, '}');
    return json_finish(&w);
}
