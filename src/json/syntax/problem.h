/* Every way that a request can fail, as an RFC 9457 problem. */
#pragma once

#include "json/syntax/writer.h"

/* Clients depend on these names: add to them, never rename or remove one. */
#define PROBLEMS(X)                                                                                \
    X(INVALID_JSON, 400, "invalid_json", "The body is not valid JSON")                             \
    X(INVALID_REQUEST, 400, "invalid_request", "The request is not valid")                         \
    X(INVALID_MAP, 400, "invalid_map", "The map is not valid")                                     \
    X(UNAUTHORIZED, 401, "unauthorized", "A valid token is needed")                                \
    X(FORBIDDEN_ORIGIN, 403, "forbidden_origin", "Requests from this site are not allowed")        \
    X(NOT_FOUND, 404, "not_found", "There is no such route")                                       \
    X(UNKNOWN_MAP, 404, "unknown_map", "There is no such map")                                     \
    X(METHOD_NOT_ALLOWED, 405, "method_not_allowed", "The route does not take this method")        \
    X(TOO_LARGE, 413, "too_large", "A limit is exceeded")                                          \
    X(UNSUPPORTED_ENCODING, 415, "unsupported_encoding", "The body's encoding is not supported")   \
    X(ANCHOR_BLOCKED, 422, "anchor_blocked", "The anchor is blocked")                              \
    X(START_BLOCKED, 422, "start_blocked", "The start is blocked")                                 \
    X(INVALID_TETHER, 422, "invalid_tether", "The cable cannot lie this way")                      \
    X(CABLE_TRAPPED, 422, "cable_trapped", "The cable lies where the robot cannot follow it")      \
    X(UNREACHABLE, 422, "unreachable", "A goal cannot be reached")                                 \
    X(INTERNAL, 500, "internal_error", "The planner failed")                                       \
    X(STORAGE_FAILURE, 500, "storage_failure", "The map store failed")                             \
    X(OVERLOADED, 503, "overloaded", "The service is too busy")                                    \
    X(TIME_LIMIT, 503, "time_limit", "No valid plan was found in time")                            \
    X(CANCELLED, 503, "cancelled", "The request was cancelled")                                    \
    X(OUT_OF_MEMORY, 503, "out_of_memory", "Memory ran out")                                       \
    X(QUOTA_EXCEEDED, 507, "quota_exceeded", "The map store is full")

typedef enum problem_code {
    PROBLEM_OK,
#define PROBLEM_ENUM(id, status, name, title) PROBLEM_##id,
    PROBLEMS(PROBLEM_ENUM)
#undef PROBLEM_ENUM
} problem_code;

typedef struct problem {
    problem_code code;
    char pointer[80]; /* empty when no single field is at fault */
    char detail[444];
} problem;

/* 200 and "ok" for PROBLEM_OK. */
int problem_http_status(problem_code code);
const char *problem_name(problem_code code);

/* The arguments may hold any bytes: they are escaped when written. */
void problem_set(problem *failure, problem_code code, const char *pointer, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* `prefix` goes before the error's field: "/map" for an inline map, else "". */
void problem_from_error(problem *failure, const tether_error *error, const char *prefix);

json_text problem_write(const problem *failure);
/* Leaves the object open for more members. */
void problem_begin(json_writer *w, const problem *failure);
