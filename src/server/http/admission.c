#include "server/http/admission.h"

#include "server/handlers/routes.h"
#include "server/http/body.h"
#include "server/http/content_encoding.h"

#include <string.h>

static bool admit_connection(exchange *x) {
    if (connection_admit(x->client)) {
        return true;
    }
    problem_set(&x->call.failure, PROBLEM_OVERLOADED, "",
                "All %zu connections are in use (--max-connections). Try again shortly.",
                x->call.service->settings->connections);
    return false;
}

static bool admit_sender(exchange *x, const char *method) {
    const access_policy *policy = &x->transport->access;
    problem *failure = &x->call.failure;
    const char *origin = exchange_header(x, MHD_HTTP_HEADER_ORIGIN);
    if (access_shares_with(policy, origin)) {
        x->shared_with = origin;
    }
    /* Reading changes nothing, and a browser hides the answer from a page on another site. */
    bool only_reads = strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
    /* A browser sends its preflight without the token. */
    bool needs_token = !x->is_options && !(x->call.route && x->call.route->needs_no_token);
    return access_check_host(policy, x->host, failure) &&
           (only_reads || access_check_origin(policy, origin, x->host, failure)) &&
           (!needs_token ||
            access_check_token(policy, exchange_header(x, MHD_HTTP_HEADER_AUTHORIZATION), failure));
}

static bool admit_route(exchange *x) {
    if (x->call.route) {
        return true;
    }
    char methods[ALLOWED_METHODS_SIZE];
    route_list_methods(x->call.path, methods);
    if (!*methods) {
        problem_set(&x->call.failure, PROBLEM_NOT_FOUND, "",
                    "There is nothing at %s. Plan with POST /tp, /tmv or /ttsp; GET /openapi.yaml "
                    "lists every route.",
                    x->path);
    } else if (!x->is_options) {
        problem_set(&x->call.failure, PROBLEM_METHOD_NOT_ALLOWED, "", "%s takes %s, not %s.",
                    x->path, methods, x->method);
    }
    return x->call.failure.code == PROBLEM_OK;
}

bool admit_request(exchange *x, const char *method) {
    x->call.route = route_find(method, x->call.path);
    x->is_options = strcmp(method, "OPTIONS") == 0;
    return admit_sender(x, method) && admit_connection(x) && admit_route(x) &&
           body_check_declared(x) && (strcmp(method, "POST") != 0 || content_encoding_admit(x));
}
