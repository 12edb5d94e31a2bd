/* The names of stored maps. Each is a file that is replaced atomically, so readers need no lock. */
#pragma once

#include "server/store/folder.h"
#include "json/map/sources.h"

/* Shorter than an id, so that nothing is both. */
enum { LONGEST_MAP_NAME = MAP_ID_LENGTH - 1 };

/* Letters, digits, '.', '_' and '-', starting with a letter or digit: safe in a path and a URL. */
bool name_is_valid(const char *text, size_t length);

/* These leave the reason for a failure in errno: EBADMSG for a file that holds no id. */
bool name_read(const store *s, const char *name, char id[MAP_ID_LENGTH + 1]);
bool name_write(const store *s, const char *name, const char *id);
