/* Splits multipart/form-data (RFC 7578) in place into the YAML and the image of a ROS map, or finds
 * its JSON file. File names are never looked at. */
#pragma once

#include "server/handlers/span.h"
#include "json/syntax/problem.h"

typedef struct map_form {
    span yaml, image;
    span json; /* instead of those */
} map_form;

/* `content_type` may be NULL. A JSON body is not a form, whatever its type says. */
bool multipart_is_form(const char *content_type, span body);
bool multipart_read_map(const char *content_type, span body, map_form *form, problem *failure);
