#include "server/http/accept.h"

#include <math.h>
#include <stdlib.h>

typedef struct weighing {
    const char *name;
    double weight;
} weighing;

/* `rest` follows a name. A weight that cannot be read accepts nothing. Only a media type may have
 * other parameters before it. */
static double read_weight(const char *rest, bool is_media_type) {
    for (; *(rest += strspn(rest, "; \t")) && *rest != ','; rest += strcspn(rest, ";,")) {
        if (strncasecmp(rest, "q=", 2) == 0) {
            double weight = strtod(rest + 2, NULL);
            return weight >= 0 && weight <= 1 ? weight : 0;
        }
        if (!is_media_type) {
            return 0;
        }
    }
    return 1;
}

static bool read_line(void *context, const char *line) {
    weighing *found = context;
    for (const char *at = line; *(at += strspn(at, ", \t")); at += strcspn(at, ",")) {
        span name = {at, strcspn(at, ",; \t")};
        if (span_equals(name, found->name)) {
            found->weight =
                fmin(found->weight, read_weight(at + name.length, strchr(found->name, '/')));
        }
    }
    return true;
}

double accept_weight(const exchange *x, const char *header, const char *name) {
    weighing found = {name, NAN};
    exchange_visit_header(x, header, read_line, &found);
    return found.weight;
}

bool accept_prefers_geojson(const exchange *x) {
    double weight = accept_weight(x, MHD_HTTP_HEADER_ACCEPT, GEOJSON_TYPE);
    return weight > 0 && !(accept_weight(x, MHD_HTTP_HEADER_ACCEPT, "application/json") > weight);
}
