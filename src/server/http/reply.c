#include "server/http/reply.h"

#include "server/handlers/assets.h"
#include "server/handlers/maps.h"
#include "server/handlers/routes.h"
#include "server/http/body.h"

#include <stdio.h>
#include <stdlib.h>

#define PAGE_POLICY                                                                                \
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; "        \
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

/* For when not even a problem can be written. */
static const char no_memory[] =
    "{\"status\":503,\"title\":\"Memory ran out\",\"detail\":\"Memory ran out. Try again.\","
    "\"code\":\"out_of_memory\"}\n";

/* Remembers a failed allocation, so that no answer leaves without one of its headers. */
typedef struct draft {
    struct MHD_Response *response;
    bool complete;
} draft;

static void add(draft *d, const char *name, const char *value) {
    d->complete = d->complete && MHD_add_response_header(d->response, name, value) == MHD_YES;
}

static void settle_failure(exchange *x) {
    call *c = &x->call;
    if (!body_reserve(x, c->text.bytes ? c->text.length : 0)) {
        free(c->text.bytes);
        c->text.bytes = NULL;
        x->answers_gzip = false;
    }
    if (c->failure.code != PROBLEM_OK && !c->text.bytes) {
        c->text = problem_write(&c->failure);
        if (!c->text.bytes) {
            call_out_of_memory(c);
        }
        c->status = problem_http_status(c->failure.code);
    }
}

static struct MHD_Response *take_content(exchange *x) {
    call *c = &x->call;
    span content = {c->text.bytes, c->text.length};
    if (c->file) {
        x->answers_gzip = c->file->plain.length >= x->gzip_from;
        content = x->answers_gzip ? c->file->gzipped : c->file->plain;
    } else if (!content.bytes) {
        content = (span){no_memory, c->failure.code == PROBLEM_OK ? 0 : sizeof no_memory - 1};
    }
    x->sent = content.length;
    /* The exchange frees its text when the request ends. */
    return MHD_create_response_from_buffer(x->sent, (void *)content.bytes, MHD_RESPMEM_PERSISTENT);
}

static void add_content_headers(draft *d, const exchange *x) {
    const call *c = &x->call;
    bool has_origins = c->service->settings->origins.count > 0;
    add(d, "Vary", has_origins ? "Origin, Accept-Encoding" : "Accept-Encoding");
    if (x->answers_gzip) {
        add(d, "Content-Encoding", "gzip");
    }
    add(d, "X-Content-Type-Options", "nosniff");
    add(d, "Cache-Control", "no-cache"); /* names move, maps go and the dashboard is upgraded */
    if (c->failure.code != PROBLEM_OK) {
        add(d, "Content-Type", "application/problem+json");
    } else if (c->file) {
        add(d, "Content-Type", asset_content_type(c->file));
        add(d, "Content-Security-Policy", PAGE_POLICY);
    } else if (c->text.bytes) {
        const char *type = c->is_geojson ? GEOJSON_TYPE : c->route->content_type;
        add(d, "Content-Type", type ? type : "application/json");
    }
}

static void add_status_headers(draft *d, const exchange *x) {
    const call *c = &x->call;
    if (c->status == MHD_HTTP_CREATED) {
        char location[sizeof MAP_PATH + MAP_ID_LENGTH];
        (void)snprintf(location, sizeof location, MAP_PATH "%s", c->map_id);
        add(d, "Location", location);
    } else if (c->status == MHD_HTTP_UNAUTHORIZED) {
        add(d, "WWW-Authenticate", "Bearer realm=\"tetherd\"");
    } else if (c->failure.code == PROBLEM_UNSUPPORTED_ENCODING) {
        add(d, "Accept-Encoding", "gzip");
    } else if (c->failure.code == PROBLEM_OVERLOADED || c->failure.code == PROBLEM_OUT_OF_MEMORY) {
        add(d, "Retry-After", "1");
    } else if (c->status == MHD_HTTP_METHOD_NOT_ALLOWED ||
               (x->is_options && c->status == MHD_HTTP_NO_CONTENT)) {
        char methods[ALLOWED_METHODS_SIZE];
        route_list_methods(c->path, methods);
        add(d, "Allow", methods);
    }
    if (x->client->surplus || x->transport->connections.draining) {
        add(d, "Connection", "close");
    }
}

static void add_sharing_headers(draft *d, const exchange *x) {
    if (!x->shared_with) {
        return;
    }
    add(d, "Access-Control-Allow-Origin", x->shared_with);
    add(d, "Access-Control-Expose-Headers", "Location, Retry-After, X-Request-Id");
    if (x->is_options) {
        add(d, "Access-Control-Allow-Methods", "GET, POST, DELETE");
        add(d, "Access-Control-Allow-Headers",
            "Authorization, Content-Encoding, Content-Type, X-Request-Id");
        add(d, "Access-Control-Max-Age", "600");
    }
}

enum MHD_Result reply_send(exchange *x) {
    settle_failure(x);
    connection_enter(x->client, PHASE_SENDING);
    draft d = {.response = take_content(x), .complete = true};
    if (!d.response) {
        return MHD_NO;
    }
    add(&d, "X-Request-Id", x->id);
    add_content_headers(&d, x);
    add_status_headers(&d, x);
    add_sharing_headers(&d, x);
    unsigned status = (unsigned)x->call.status;
    bool queued = d.complete && MHD_queue_response(x->http, status, d.response) == MHD_YES &&
                  hang_up_end_probe(&x->client->probe, x->client->fd, status,
                                    MHD_get_reason_phrase_for(status));
    MHD_destroy_response(d.response);
    return queued ? MHD_YES : MHD_NO;
}
