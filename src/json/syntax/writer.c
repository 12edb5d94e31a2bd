#include "json/syntax/writer.h"

#include "json/syntax/projection.h"
#include "json/syntax/utf8.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_ROOM = 32, MAX_DECIMALS = 18, LONGEST_DEGREE = 111700 /* metres */ };

static const double POWERS_OF_TEN[MAX_DECIMALS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,
                                                       1e7,  1e8,  1e9,  1e10, 1e11, 1e12, 1e13,
                                                       1e14, 1e15, 1e16, 1e17, 1e18};

static bool reserve(json_writer *w, size_t room) {
    if (!w->failed && (!w->bytes || w->capacity - w->length < room)) {
        size_t capacity = 2 * w->capacity + room + 960;
        char *bytes = realloc(w->bytes, capacity);
        w->failed = !bytes;
        if (bytes) {
            w->bytes = bytes;
            w->capacity = capacity;
        }
    }
    return !w->failed;
}

/* Writes what precedes a value, and returns `room` bytes for it; NULL once memory has run out. */
static char *begin_value(json_writer *w, const char *key, size_t room) {
    size_t key_length = key ? strlen(key) : 0;
    if (!reserve(w, key_length + room + 4)) {
        return NULL;
    }
    char *at = w->bytes + w->length;
    if (w->needs_comma) {
        *at++ = ',';
    }
    if (key) {
        *at++ = '"';
        at = mempcpy(at, key, key_length);
        *at++ = '"';
        *at++ = ':';
    }
    w->needs_comma = true;
    return at;
}

static void end_value(json_writer *w, const char *end) {
    w->length = (size_t)(end - w->bytes);
}

static void write_literal(json_writer *w, const char *key, const char *text, size_t length) {
    char *at = begin_value(w, key, length);
    if (at) {
        end_value(w, mempcpy(at, text, length));
    }
}

/* By hand, because printf would take most of the time of a long answer. */
static char *put_fixed(char *at, double value, int decimals) {
    if (!isfinite(value)) {
        return mempcpy(at, "null", 4);
    }
    if (decimals > MAX_DECIMALS || fabs(value) * POWERS_OF_TEN[decimals] >= 0x1p51) {
        return at + snprintf(at, NUMBER_ROOM, "%.17g", value);
    }
    uint64_t scaled = (uint64_t)llrint(fabs(value) * POWERS_OF_TEN[decimals]);
    if (value < 0 && scaled) {
        *at++ = '-';
    }
    for (; decimals > 0 && scaled % 10 == 0; decimals--) {
        scaled /= 10;
    }
    char digits[NUMBER_ROOM];
    int count = 0;
    do {
        digits[count++] = (char)('0' + scaled % 10);
        scaled /= 10;
    } while (scaled || count <= decimals);
    while (count > 0) {
        if (count == decimals) {
            *at++ = '.';
        }
        *at++ = digits[--count];
    }
    return at;
}

static int decimals_for(double precision) {
    int decimals = 0;
    while (decimals <= MAX_DECIMALS && !(precision * POWERS_OF_TEN[decimals] >= 2)) {
        decimals++;
    }
    return decimals;
}

void json_set_precision(json_writer *w, double precision) {
    w->decimals = decimals_for(precision);
    w->degree_decimals = decimals_for(precision / LONGEST_DEGREE);
}

void json_open(json_writer *w, const char *key, char bracket) {
    write_literal(w, key, &bracket, 1);
    w->needs_comma = false;
}

void json_close(json_writer *w, char bracket) {
    w->needs_comma = false;
    write_literal(w, NULL, &bracket, 1);
}

void json_string(json_writer *w, const char *key, const char *text) {
    const char *end = text + strlen(text);
    char *at = begin_value(w, key, 6 * (size_t)(end - text) + 3);
    if (!at) {
        return;
    }
    *at++ = '"';
    while (text < end) {
        size_t length = utf8_length(text, end);
        if (length == 0 || (unsigned char)*text < ' ') {
            at += snprintf(at, 7, "\\u%04x", length ? (unsigned char)*text : 0xfffd);
            text++;
            continue;
        }
        if (*text == '"' || *text == '\\') {
            *at++ = '\\';
        }
        while (length--) {
            *at++ = *text++;
        }
    }
    *at++ = '"';
    end_value(w, at);
}

void json_bool(json_writer *w, const char *key, bool value) {
    write_literal(w, key, value ? "true" : "false", value ? 4 : 5);
}

void json_null(json_writer *w, const char *key) {
    write_literal(w, key, "null", 4);
}

void json_count(json_writer *w, const char *key, size_t value) {
    json_fixed(w, key, (double)value, 0);
}

void json_number(json_writer *w, const char *key, double value) {
    json_fixed(w, key, value, w->decimals);
}

void json_fixed(json_writer *w, const char *key, double value, int decimals) {
    char *at = begin_value(w, key, NUMBER_ROOM);
    if (at) {
        end_value(w, put_fixed(at, value, decimals));
    }
}

void json_exact(json_writer *w, const char *key, double value) {
    char text[NUMBER_ROOM];
    int digits = 15;
    do {
        (void)snprintf(text, sizeof text, "%.*g", digits++, value);
    } while (digits <= 17 && strtod(text, NULL) != value);
    write_literal(w, key, text, strlen(text));
}

/* Returns its decimals. */
static int as_written(const json_writer *w, tether_point *point) {
    if (!w->plane) {
        return w->decimals;
    }
    *point = w->runs_past_date_line ? projection_to_degrees(w->plane, *point)
                                    : projection_to_wrapped_degrees(w->plane, *point);
    return w->degree_decimals;
}

void json_xy(json_writer *w, tether_point point) {
    int decimals = as_written(w, &point);
    json_fixed(w, "x", point.x, decimals);
    json_fixed(w, "y", point.y, decimals);
}

void json_point(json_writer *w, const char *key, tether_point point) {
    int decimals = as_written(w, &point);
    char *at = begin_value(w, key, 2 * NUMBER_ROOM + 3);
    if (at) {
        *at++ = '[';
        at = put_fixed(at, point.x, decimals);
        *at++ = ',';
        at = put_fixed(at, point.y, decimals);
        *at++ = ']';
        end_value(w, at);
    }
}

void json_line(json_writer *w, const char *key, tether_line line) {
    json_open(w, key, '[');
    for (size_t i = 0; i < line.count; i++) {
        json_point(w, NULL, line.points[i]);
    }
    json_close(w, ']');
}

json_text json_finish(json_writer *w) {
    json_text text = {0};
    if (reserve(w, 2)) {
        memcpy(w->bytes + w->length, "\n", 2);
        text = (json_text){w->bytes, w->length + 1};
    } else {
        free(w->bytes);
    }
    *w = (json_writer){0};
    return text;
}
