#include "server/http/target.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

/* What follows "http://" or "https://"; NULL for any other target. */
static const char *after_scheme(const char *url) {
    bool has_scheme = strncasecmp(url, "http://", 7) == 0 || strncasecmp(url, "https://", 8) == 0;
    return has_scheme ? strchr(url, ':') + 3 : NULL;
}

static enum MHD_Result read_parameter(void *context, enum MHD_ValueKind kind, const char *key,
                                      size_t key_length, const char *value, size_t length) {
    (void)kind;
    call *c = context;
    if (key_length == strlen("name") && strcmp(key, "name") == 0) {
        c->name = (span){value ? value : "", length};
        c->name_count++;
    }
    return MHD_YES;
}

void target_read(exchange *x, const char *url) {
    MHD_get_connection_values_n(x->http, MHD_GET_ARGUMENT_KIND, read_parameter, &x->call);
    x->host = exchange_header(x, MHD_HTTP_HEADER_HOST);
    x->call.path = url;
    const char *authority = after_scheme(url);
    if (authority) {
        int length = (int)strcspn(authority, "/");
        (void)snprintf(x->authority, sizeof x->authority, "%.*s", length, authority);
        x->host = x->authority;
        x->call.path = authority[length] ? authority + length : "/";
    }
}
