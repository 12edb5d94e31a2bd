/* A multipart form with a YAML file and an image. The first line is the Content-Type. */
#include "server/handlers/multipart.h"
#include "support.h"

#include <stdlib.h>
#include <string.h>

static bool is_inside(span part, span whole) {
    return !part.bytes ||
           (part.bytes >= whole.bytes && part.bytes + part.length <= whole.bytes + whole.length);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *end_of_line = size ? memchr(data, '\n', size) : NULL;
    if (!end_of_line) {
        return 0;
    }
    size_t line_length = (size_t)(end_of_line - data);
    char *content_type = strndup((const char *)data, line_length);
    span body = {(const char *)end_of_line + 1, size - line_length - 1};
    problem failure = {0};
    map_form form;
    if (multipart_is_form(content_type, body)) {
        map_spec *spec = NULL;
        if (multipart_read_map(content_type, body, &form, &failure)) {
            REQUIRE(is_inside(form.yaml, body) && is_inside(form.image, body) &&
                    is_inside(form.json, body));
            spec =
                form.json.bytes
                    ? map_spec_from_json(form.json.bytes, form.json.length, &fuzz_limits, &failure)
                    : map_spec_from_files(form.yaml.bytes, form.yaml.length, form.image.bytes,
                                          form.image.length, &fuzz_limits, &failure);
        }
        require_map_or_refusal(spec, &failure);
    }
    free(content_type);
    return 0;
}
