#include "server/http/exchange.h"

#include <strings.h>

typedef struct line_search {
    const char *name;
    bool (*visit)(void *context, const char *line);
    void *context;
    bool goes_on;
} line_search;

const char *exchange_header(const exchange *x, const char *name) {
    return MHD_lookup_connection_value(x->http, MHD_HEADER_KIND, name);
}

static enum MHD_Result try_line(void *closure, enum MHD_ValueKind kind, const char *name,
                                const char *line) {
    (void)kind;
    line_search *search = closure;
    if (line && strcasecmp(name, search->name) == 0) {
        search->goes_on = search->visit(search->context, line);
    }
    return search->goes_on ? MHD_YES : MHD_NO;
}

bool exchange_visit_header(const exchange *x, const char *name,
                           bool (*visit)(void *context, const char *line), void *context) {
    line_search search = {name, visit, context, true};
    MHD_get_connection_values(x->http, MHD_HEADER_KIND, try_line, &search);
    return search.goes_on;
}
