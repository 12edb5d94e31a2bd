#include "server/http/request_log.h"

#include "base/clock.h"
#include "server/handlers/routes.h"
#include "server/http/listener.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { STATUS_UNDELIVERED = 499 }; /* as in nginx's log */

static bool is_plain(const char *id, size_t room) {
    static const char plain[] = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ._-";
    return id && *id && strlen(id) < room && !id[strspn(id, plain)];
}

void request_log_start(exchange *x, const char *method) {
    x->started_ms = clock_ms();
    memcpy(x->method, method, strnlen(method, sizeof x->method - 1));
    memcpy(x->path, x->call.path, strnlen(x->call.path, sizeof x->path - 1));
    const char *given = exchange_header(x, "X-Request-Id");
    if (is_plain(given, sizeof x->id)) {
        memcpy(x->id, given, strlen(given));
    } else {
        (void)snprintf(x->id, sizeof x->id, "%016" PRIx64, x->transport->next_request_id++);
    }
}

static void describe(json_writer *line, const exchange *x, double elapsed_ms) {
    const call *c = &x->call;
    char client[INET6_ADDRSTRLEN];
    address_to_text(
        MHD_get_connection_info(x->http, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr, client);
    json_string(line, "request_id", x->id);
    json_string(line, "client", client);
    json_string(line, "method", x->method);
    json_string(line, "path", x->path);
    json_count(line, "status", (size_t)c->status);
    json_fixed(line, "ms", elapsed_ms, 3);
    json_count(line, "bytes_in", x->received.length);
    json_count(line, "bytes_out", x->sent);
    if (c->map_id[0]) {
        json_string(line, "map_id", c->map_id);
    }
    if (c->plan.is_plan) {
        json_bool(line, "optimal", c->plan.optimal);
    }
    if (c->failure.code != PROBLEM_OK) {
        json_string(line, "code", problem_name(c->failure.code));
        json_string(line, "detail", c->failure.detail);
    }
}

static void count(const call *c, double elapsed_ms) {
    const route *r = c->route;
    finished_request finished = {
        .route = r ? (size_t)(r - routes) : ROUTE_COUNT,
        .method = r ? r->method : "other",
        .path = r ? r->path : "other",
        .status = c->status,
        .code = c->failure.code,
        .seconds = elapsed_ms / 1e3,
        .plan = c->plan,
    };
    metrics_count(c->service->metrics, &finished);
}

void request_log_end(exchange *x, bool delivered) {
    call *c = &x->call;
    if (!delivered) {
        c->status = STATUS_UNDELIVERED;
        problem_set(&c->failure, PROBLEM_CANCELLED, "", "%s",
                    x->client->dropped ? "The client was too slow (--client-timeout-ms)."
                                       : "The connection closed before the answer was sent.");
    }
    double elapsed_ms = clock_ms() - x->started_ms;
    count(c, elapsed_ms);
    json_writer line;
    if (log_begin(c->service->log, &line, c->status >= 500 ? LOG_WARNING : LOG_INFO, "request")) {
        describe(&line, x, elapsed_ms);
        log_end(c->service->log, &line);
    }
}
