/* One flag's value, between text and its field of the settings. */
#pragma once

#include "server/settings/settings.h"

typedef enum flag_kind {
    FLAG_TEXT,
    FLAG_COUNT,
    FLAG_BYTES,
    FLAG_NUMBER,
    FLAG_ORIGINS,
    FLAG_HOSTS,
    FLAG_LOG_LEVEL
} flag_kind;

typedef struct flag {
    const char *name, *placeholder;
    flag_kind kind;
    size_t offset;
    double least, most;
    const char *help;
} flag;

/* Explains a bad value on stderr; `source` is how the user spelt the flag or variable. */
bool flag_assign(const flag *f, settings *chosen, const char *source, const char *text);
/* Prints " (default X)", or nothing when there is none to show. */
void flag_print_default(const flag *f, const settings *defaults);
