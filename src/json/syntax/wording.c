#include "json/syntax/wording.h"

#include "json/syntax/tokens.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Each of these returns the end of what it replaced, or NULL if `text` does not begin so. */

static const char *replace_point(const projection *plane, const char *text, char *out,
                                 size_t size) {
    char *comma = NULL, *end = NULL;
    double x = strtod(text + 1, &comma);
    if (comma == text + 1 || *comma != ',') {
        return NULL;
    }
    double y = strtod(comma + 1, &end);
    if (end == comma + 1 || *end != ']') {
        return NULL;
    }
    tether_point degrees = projection_to_wrapped_degrees(plane, (tether_point){x, y});
    (void)snprintf(out, size, "[%.12g, %.12g]", degrees.x, degrees.y);
    return end + 1;
}

static const char *replace_shape(const shape_names *shapes, const char *text, char *out,
                                 size_t size) {
    size_t length = shapes->list ? strlen(shapes->list) : 0;
    if (!length || strncmp(text, shapes->list, length) != 0 || text[length] != '/' ||
        !is_digit(text[length + 1])) {
        return NULL;
    }
    char *end = NULL;
    size_t index = strtoul(text + length + 1, &end, 10);
    if (index >= shapes->count) {
        return NULL;
    }
    (void)snprintf(out, size, "%s", shapes->names[index]);
    return end;
}

void reword(const wording *terms, const char *text, char *out, size_t size) {
    size_t used = 0;
    while (*text && used + 1 < size) {
        const char *end = terms->plane && *text == '['
                              ? replace_point(terms->plane, text, out + used, size - used)
                              : NULL;
        for (size_t i = 0; i < MOST_SHAPE_LISTS && !end; i++) {
            end = replace_shape(&terms->lists[i], text, out + used, size - used);
        }
        if (end) {
            used += strlen(out + used);
            text = end;
        } else {
            out[used++] = *text++;
        }
    }
    out[used] = '\0';
}
