/* Guessing what a misspelt name was meant to be. Lists of names end with NULL. Compares names by
 * the Damerau-Levenshtein distance, in its restricted form. */
#pragma once

#include <stdbool.h>

/* The name most like `word`, or NULL if none is much like it. */
const char *nearest_name(const char *word, const char *const *names);

/* Whether `word` is so near to `name` that it can hardly be a word of its own. */
bool is_slip_for(const char *word, const char *name);
