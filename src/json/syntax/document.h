/* Parses JSON text into a cJSON tree. It checks the syntax first, since cJSON accepts some invalid
 * text and cannot say what is wrong with the rest.
 *
 * A tree costs 80 bytes a value, so the lists that can be long stay text, for json/syntax/lists.h
 * to read. names_long_list() knows them by their keys. */
#pragma once

#include "json/syntax/reader.h"

field document_parse(reader *r, const char *body, size_t length);

/* The one value at *cursor, which moves past it. */
const cJSON *document_parse_value(const reader *r, const char **cursor);

/* If `member` is the placeholder of a list that stayed text, that list's start; else NULL. */
const char *document_raw_list(const reader *r, const cJSON *member);
