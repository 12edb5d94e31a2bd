/* Appends JSON to a growing buffer. Start from all zero. A failed allocation is remembered and
 * shows in json_finish(), so no other call needs checking. Commas place themselves. */
#pragma once

#include "tether.h"

/* From malloc, with a NUL after `length` bytes. `bytes` is NULL if memory ran out. */
typedef struct json_text {
    char *bytes;
    size_t length;
} json_text;

typedef struct json_writer {
    char *bytes;
    size_t length, capacity;
    int decimals; /* of json_number() and json_point() */
    bool needs_comma, failed;
    const struct projection *plane; /* if set, points are on it, and are written in degrees */
    int degree_decimals;
    bool runs_past_date_line; /* else longitudes are from -180 to 180 */
} json_writer;

/* Chooses decimals so that a multiple of `precision` reads back as the same multiple. */
void json_set_precision(json_writer *w, double precision);

/* `key` is a plain literal, or NULL inside an array and at the top. */
void json_open(json_writer *w, const char *key, char bracket);
void json_close(json_writer *w, char bracket);
/* Bytes that are not UTF-8 become U+FFFD. */
void json_string(json_writer *w, const char *key, const char *text);
void json_bool(json_writer *w, const char *key, bool value);
void json_null(json_writer *w, const char *key);
void json_count(json_writer *w, const char *key, size_t value);
void json_number(json_writer *w, const char *key, double value);
/* At most `decimals`, without trailing zeros. */
void json_fixed(json_writer *w, const char *key, double value, int decimals);
/* With the fewest digits, from 15 to 17, that read back as the same number. It must be finite. */
void json_exact(json_writer *w, const char *key, double value);
void json_point(json_writer *w, const char *key, tether_point point);
/* The members "x" and "y". */
void json_xy(json_writer *w, tether_point point);
void json_line(json_writer *w, const char *key, tether_line line);

/* Ends the text with a newline and hands it over. */
json_text json_finish(json_writer *w);
