#include "server/handlers/multipart.h"

#include <stdio.h>
#include <string.h>

#define EXAMPLE "curl -F yaml=@map.yaml -F image=@map.pgm, or curl -F map=@site.geojson"

enum { LONGEST_BOUNDARY = 200, LONGEST_HEADER = 2048 };

static span after(span text, size_t count) {
    return (span){text.bytes + count, text.length - count};
}

/* Takes what is before `mark` from the text, and the mark. Takes nothing if it is missing. */
static span take_until(span *text, const char *mark) {
    const char *found = memmem(text->bytes, text->length, mark, strlen(mark));
    span before = {found ? text->bytes : NULL, found ? (size_t)(found - text->bytes) : 0};
    if (found) {
        *text = after(*text, before.length + strlen(mark));
    }
    return before;
}

/* Moves the cursor past a parameter's value, which may be quoted. */
static span take_value(const char **cursor) {
    const char *start = *cursor;
    if (*start != '"') {
        *cursor += strcspn(start, "; \t");
        return (span){start, (size_t)(*cursor - start)};
    }
    const char *end = ++start;
    while (*end && *end != '"') {
        end += end[0] == '\\' && end[1] ? 2 : 1;
    }
    *cursor = end;
    return (span){start, (size_t)(end - start)};
}

/* From a header like: form-data; name="image"; filename="a;b.pgm" */
static span parameter(const char *header, const char *wanted) {
    while ((header = strchr(header, ';'))) {
        header += 1 + strspn(header + 1, " \t");
        span name = {header, strcspn(header, "=;")};
        header += name.length;
        if (*header == '=') {
            header++;
            span value = take_value(&header);
            if (span_equals(name, wanted)) {
                return value;
            }
        }
    }
    return (span){0};
}

static bool refuse(problem *failure, const char *cause) {
    problem_set(failure, PROBLEM_INVALID_REQUEST, "", "%s. Send the files as: " EXAMPLE, cause);
    return false;
}

/* The part starts with the rest of its boundary's line. */
static bool read_part(span part, map_form *form, problem *failure) {
    char disposition[LONGEST_HEADER] = "";
    span line = take_until(&part, "\r\n");
    while (line.bytes && (line = take_until(&part, "\r\n")).length > 0) {
        if (span_starts_with(line, "Content-Disposition:") && line.length < sizeof disposition) {
            memcpy(disposition, line.bytes, line.length);
            disposition[line.length] = '\0';
        }
    }
    span name = parameter(disposition, "name");
    if (!line.bytes || !name.bytes) {
        return refuse(failure, "A part of the form has no name, or no end to its headers");
    }
    span *slot = span_equals(name, "yaml")                                  ? &form->yaml
                 : span_equals(name, "image")                               ? &form->image
                 : span_equals(name, "map") || span_equals(name, "geojson") ? &form->json
                                                                            : NULL;
    if (span_equals(name, "name")) {
        return refuse(failure,
                      "A map's name goes in the URL, as /maps?name=floor-2, not in the form");
    }
    if (!slot || slot->bytes) {
        char cause[160];
        (void)snprintf(cause, sizeof cause, "The form has %s part named \"%.*s\"",
                       slot ? "a second" : "an unknown", name.length > 64 ? 64 : (int)name.length,
                       name.bytes);
        return refuse(failure, cause);
    }
    *slot = part;
    return true;
}

bool multipart_is_form(const char *content_type, span body) {
    return content_type && !span_starts_with(body, "{") &&
           span_starts_with((span){content_type, strlen(content_type)}, "multipart/form-data");
}

bool multipart_read_map(const char *content_type, span body, map_form *form, problem *failure) {
    *form = (map_form){0};
    span boundary = parameter(content_type, "boundary");
    if (boundary.length == 0 || boundary.length > LONGEST_BOUNDARY) {
        return refuse(failure, "The Content-Type has no usable boundary");
    }
    char delimiter[LONGEST_BOUNDARY + 5];
    (void)snprintf(delimiter, sizeof delimiter, "\r\n--%.*s", (int)boundary.length, boundary.bytes);
    if (!take_until(&body, delimiter + 2).bytes) {
        return refuse(failure, "The body lacks the boundary that its Content-Type names");
    }
    while (!span_starts_with(body, "--")) {
        span part = take_until(&body, delimiter);
        if (!part.bytes) {
            return refuse(failure, "The form is cut off before its closing boundary");
        }
        if (!read_part(part, form, failure)) {
            return false;
        }
    }
    if (form->json.bytes) {
        return !(form->yaml.bytes || form->image.bytes) ||
               refuse(failure, "The form has both a JSON map and the files of a ROS map");
    }
    return form->image.bytes || refuse(failure, "The form has no part named \"image\"");
}
