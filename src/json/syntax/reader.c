#include "json/syntax/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

typedef struct reading {
    reader r;
    void (*body)(reader *, void *);
    void *argument;
} reading;

static void read_in_scope(scope *s, void *argument) {
    reading *job = argument;
    job->r.scratch = job->r.kept = s;
    job->body(&job->r, job->argument);
}

bool reader_run(void (*body)(reader *, void *), void *argument, const input_limits *limits,
                problem *failure) {
    reading job = {
        {.limits = limits, .failure = failure, .invalid = PROBLEM_INVALID_REQUEST}, body, argument};
    tether_error error;
    failure->code = PROBLEM_OK;
    if (scope_run(read_in_scope, &job, 0, &error) == TETHER_OK) {
        return true;
    }
    if (failure->code == PROBLEM_OK) {
        problem_from_error(failure, &error, "");
    }
    return false;
}

static void append(char *text, size_t size, const char *more) {
    size_t length = strlen(text);
    (void)snprintf(text + length, size - length, "%s", more);
}

/* RFC 6901. */
static void append_pointer(const field *at, char *text, size_t size) {
    if (!at || !at->parent) {
        return;
    }
    append_pointer(at->parent, text, size);
    char index[24];
    (void)snprintf(index, sizeof index, "%zu", at->index);
    append(text, size, "/");
    for (const char *c = at->key ? at->key : index; *c && strlen(text) + 1 < size; c++) {
        append(text, size, *c == '~' ? "~0" : *c == '/' ? "~1" : (char[]){*c, '\0'});
    }
}

/* As a programmer would write it: goals[2].position */
static void append_name(const field *at, char *text, size_t size) {
    if (!at->parent) {
        return;
    }
    append_name(at->parent, text, size);
    size_t length = strlen(text);
    if (at->key) {
        (void)snprintf(text + length, size - length, "%s%s", length ? "." : "", at->key);
    } else {
        (void)snprintf(text + length, size - length, "[%zu]", at->index);
    }
}

void reader_fail(const reader *r, problem_code code, const field *at, const char *format, ...) {
    problem *failure = r->failure;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(failure->detail, sizeof failure->detail, format, arguments);
    va_end(arguments);
    failure->code = code;
    failure->pointer[0] = '\0';
    append_pointer(at, failure->pointer, sizeof failure->pointer);
    scope_fail(r->scratch, TETHER_INVALID_REQUEST, "", "%s", failure->detail);
}

void field_fail(const reader *r, const field *at, const char *format, ...) {
    char name[sizeof r->failure->pointer] = "", words[sizeof r->failure->detail];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    if (!at->parent) {
        reader_fail(r, r->invalid, at, "The %s %s",
                    r->invalid == PROBLEM_INVALID_MAP ? "map" : "request", words);
    }
    append_name(at, name, sizeof name);
    reader_fail(r, r->invalid, at, "`%s` %s", name, words);
}

void reader_over_limit(const reader *r, const field *at, const char *things, size_t limit,
                       const char *flag) {
    reader_fail(r, PROBLEM_TOO_LARGE, at,
                "The limit of %zu %s is exceeded. Send fewer, or start tetherd with a larger %s.",
                limit, things, flag);
}

void reader_out_of_memory(const reader *r) {
    reader_fail(r, PROBLEM_OUT_OF_MEMORY, NULL,
                "Memory ran out while reading the request. Try again, or send a smaller one.");
}

static void delete_tree(void *tree) {
    cJSON_Delete(tree);
}

cJSON *reader_own(const reader *r, cJSON *tree) {
    if (!tree) {
        reader_out_of_memory(r);
    }
    scope_defer(r->scratch, delete_tree, tree);
    return tree;
}
