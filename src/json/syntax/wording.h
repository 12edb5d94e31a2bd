/* The library speaks of metres, and of its own lists of shapes. This puts its sentences into the
 * terms of what the user sent. */
#pragma once

#include "json/syntax/projection.h"

typedef struct shape_names {
    const char *list;         /* the library's name for it; NULL if unused */
    const char *const *names; /* for each shape, where it is in the user's JSON */
    size_t count;
} shape_names;

enum { MOST_SHAPE_LISTS = 4 };

/* All zero changes nothing. */
typedef struct wording {
    const projection *plane; /* if set, "[x, y]" becomes degrees */
    shape_names lists[MOST_SHAPE_LISTS];
} wording;

/* Copies `text`, with each "LIST/N" replaced by that shape's name. `out` may not be `text`. */
void reword(const wording *terms, const char *text, char *out, size_t size);
