/* Makes UTF-8 of a document in UTF-16 or UTF-32, which Windows tools write. */
#pragma once

#include "json/syntax/reader.h"

/* Sets r->text and r->end to the document without its byte-order mark, converted if it is UTF-16
 * or UTF-32. Fails with `code` if that conversion does. */
void reader_set_text(reader *r, const char *bytes, size_t length, problem_code code);
