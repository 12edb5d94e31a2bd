/* One flag's value, between text and its field of the settings. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

enum { NAME_LIST_CAPACITY = 64 };

/* Slices of the arguments or the environment. */
typedef struct name_list {
    struct {
        const char *text;
        size_t length;
    } items[NAME_LIST_CAPACITY];
    size_t count;
} name_list;

typedef enum log_level { LOG_INFO, LOG_WARNING } log_level;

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
bool flag_assign(const flag *f, void *settings, const char *source, const char *text);
/* Prints " (default X)", or nothing when there is none to show. */
void flag_print_default(const flag *f, const void *defaults);
