/* Text to a cJSON tree, through a strict check of what cJSON would let pass.
 *
 * A tree costs 80 bytes a value, so the lists that can be long (`data`, `boundary`, `obstacles`,
 * `tether` and `path`) stay text, for json/lists.h to read. */
#ifndef JSON_DOCUMENT_H
#define JSON_DOCUMENT_H

#include "json/reader.h"

field document_parse(reader *r, const char *body, size_t length);

/* The one value at *cursor, which moves past it. */
const cJSON *document_parse_value(const reader *r, const char **cursor);

/* Where in r->text the list is that this member of the tree stands for; NULL for any other. */
const char *document_raw_list(const reader *r, const cJSON *member);

#endif
