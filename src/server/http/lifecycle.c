#include "server/http/lifecycle.h"

#include "server/http/accept.h"
#include "server/http/accept_encoding.h"
#include "server/http/admission.h"
#include "server/http/body.h"
#include "server/http/content_encoding.h"
#include "server/http/reply.h"
#include "server/http/request_log.h"
#include "server/http/target.h"

#include <stdlib.h>
#include <string.h>

static bool has_failed(const exchange *x) {
    return x->call.failure.code != PROBLEM_OK;
}

static bool needs_pool(const exchange *x) {
    return !has_failed(x) && !x->is_options && x->call.route->effort != EFFORT_NONE;
}

static void work(job *j) {
    exchange *x = (exchange *)j;
    if (content_encoding_decode(x)) {
        x->call.route->handle(&x->call);
    }
    if (!x->call.needs_long_lane) {
        body_discard(x); /* not on the loop, because freeing a large block takes time */
        accept_encoding_compress(x);
    }
}

static void resume(job *j);

static bool submit(exchange *x, pool_lane lane) {
    const service *s = x->call.service;
    x->job = (job){work, resume, .lane = lane};
    x->call.is_quick = lane == LANE_QUICK;
    x->call.needs_long_lane = false;
    x->call.failure.code = PROBLEM_OK;
    if (!pool_submit(s->pool, &x->job)) {
        problem_set(&x->call.failure, PROBLEM_OVERLOADED, "",
                    "The queue is at its limit of %zu requests (--max-queue). Try again shortly.",
                    s->settings->queue);
        return false;
    }
    return true;
}

static void resume(job *j) {
    exchange *x = (exchange *)j;
    if (x->call.needs_long_lane && !x->call.cancelled && submit(x, LANE_LONG)) {
        return;
    }
    connection_enter(x->client, PHASE_SENDING);
    MHD_resume_connection(x->http);
    transport_wake(x->transport);
}

void lifecycle_abandon(void *request) {
    exchange *x = request;
    x->call.cancelled = true;
    if (pool_withdraw(x->call.service->pool, &x->job)) {
        resume(&x->job);
    }
}

static bool hand_to_pool(exchange *x) {
    bool is_long = x->call.route->effort == EFFORT_LONG || x->received.length > SMALL_BODY;
    if (!submit(x, is_long ? LANE_LONG : LANE_QUICK)) {
        return false;
    }
    connection_enter(x->client, PHASE_WORKING);
    MHD_suspend_connection(x->http);
    return true;
}

static enum MHD_Result on_whole_request(exchange *x) {
    call *c = &x->call;
    if (has_failed(x)) {
        return reply_send(x);
    }
    c->content_type = exchange_header(x, MHD_HTTP_HEADER_CONTENT_TYPE);
    c->prefers_geojson = accept_prefers_geojson(x);
    if (x->is_options) {
        c->status = MHD_HTTP_NO_CONTENT;
    } else if (!needs_pool(x)) {
        c->route->handle(c);
        /* Only the metrics come near that size, and they must not wait for a busy pool. */
        if (c->text.length <= SMALL_BODY) {
            accept_encoding_compress(x);
        }
    } else if (hand_to_pool(x)) {
        return MHD_YES;
    }
    body_discard(x);
    return reply_send(x);
}

/* libmicrohttpd takes an answer either here, and then closes the connection, or after the body. */
static enum MHD_Result on_headers(exchange *x, const char *method) {
    request_log_start(x, method);
    accept_encoding_read(x);
    connection_enter(x->client, PHASE_RECEIVING);
    const char *length = exchange_header(x, MHD_HTTP_HEADER_CONTENT_LENGTH);
    x->declared = length ? strtoull(length, NULL, 10) : 0;
    if (admit_request(x, method)) {
        return MHD_YES;
    }
    x->client->has_unread_body = x->declared > SMALL_BODY ||
                                 exchange_header(x, MHD_HTTP_HEADER_TRANSFER_ENCODING) ||
                                 exchange_header(x, MHD_HTTP_HEADER_EXPECT);
    return x->client->has_unread_body ? reply_send(x) : MHD_YES;
}

static exchange *exchange_new(transport *t, struct MHD_Connection *http, const char *path) {
    connection *client =
        MHD_get_connection_info(http, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    exchange *x = client ? calloc(1, sizeof *x) : NULL;
    if (x) {
        x->transport = t;
        x->call.service = t->service;
        x->http = http;
        x->client = client;
        client->request = x;
        target_read(x, path);
    }
    return x;
}

enum MHD_Result lifecycle_advance(void *closure, struct MHD_Connection *http, const char *path,
                                  const char *method, const char *version, const char *data,
                                  size_t *data_length, void **state) {
    (void)version;
    exchange *x = *state;
    if (!x) {
        *state = x = exchange_new(closure, http, path);
        return x ? on_headers(x, method) : MHD_NO;
    }
    if (*data_length > 0) {
        /* An unwanted body does not extend the deadline, so an endless one times out. */
        bool is_wanted = !has_failed(x) && strcmp(method, "POST") == 0;
        if (is_wanted && body_append(x, &x->received, data, *data_length)) {
            connection_credit(x->client, *data_length);
        }
        *data_length = 0;
        return MHD_YES;
    }
    /* libmicrohttpd stops reading only when this call returns with the connection not suspended.
     * Otherwise it would read on the resume, and take a half-close for the client's leaving. It
     * calls again without waiting for an event. */
    if (!x->is_whole && needs_pool(x)) {
        x->is_whole = true;
        return MHD_YES;
    }
    if (x->client->phase == PHASE_RECEIVING) {
        return on_whole_request(x);
    }
    return x->call.cancelled ? MHD_NO : reply_send(x);
}

void lifecycle_end(void *closure, struct MHD_Connection *http, void **state,
                   enum MHD_RequestTerminationCode how) {
    (void)closure, (void)http;
    exchange *x = *state;
    if (x) {
        body_reserve(x, 0);
        request_log_end(x, how == MHD_REQUEST_TERMINATED_COMPLETED_OK);
        connection_enter(x->client, PHASE_IDLE);
        body_discard(x);
        free(x->call.text.bytes);
        free(x);
        *state = NULL;
    }
}
