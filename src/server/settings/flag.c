#include "server/settings/flag.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char size_units[] = "KMGT";
static const char *const level_names[] = {[LOG_INFO] = "info", [LOG_WARNING] = "warning"};

/* Takes K, KB and KiB alike, and so on. Zero for anything else. */
static double unit_of(const char *suffix) {
    if (!*suffix) {
        return 1;
    }
    const char *unit = strchr(size_units, toupper((unsigned char)*suffix));
    const char *rest = suffix + 1;
    if (!unit || (*rest && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0)) {
        return 0;
    }
    return (double)(1ULL << (10 * (unit - size_units + 1)));
}

static bool assign_quantity(const flag *f, void *field, const char *text) {
    char *end = NULL;
    double value = strtod(text, &end);
    double unit = f->kind == FLAG_BYTES ? unit_of(end) : !*end;
    value *= unit;
    if (end == text || unit == 0 || !(value >= f->least && value <= f->most)) {
        return false;
    }
    if (f->kind == FLAG_NUMBER) {
        *(double *)field = value;
        return true;
    }
    *(size_t *)field = (size_t)value;
    return unit > 1 || value == (double)(size_t)value;
}

/* A browser sends scheme://host[:port] and nothing more, so no other form could ever match. */
static bool is_origin(const char *text, size_t length) {
    if (length == 1 && *text == '*') {
        return true;
    }
    const char *mark = memmem(text, length, "://", 3);
    const char *end = text + length;
    return mark && mark > text && mark + 3 < end && mark + 3 + strcspn(mark + 3, "/*") >= end;
}

static bool append_names(const flag *f, name_list *list, const char *text) {
    while (*(text += strspn(text, ", "))) {
        size_t length = strcspn(text, ", ");
        size_t kept = length - (text[length - 1] == '/');
        bool valid =
            f->kind == FLAG_ORIGINS ? is_origin(text, kept) : strcspn(text, ":/*") >= length;
        if (!valid || list->count == NAME_LIST_CAPACITY) {
            return false;
        }
        list->items[list->count].text = text;
        list->items[list->count++].length = kept;
        text += length;
    }
    return true;
}

static bool assign(const flag *f, void *field, const char *text) {
    switch (f->kind) {
    case FLAG_TEXT:
        *(const char **)field = text;
        return *text;
    case FLAG_ORIGINS:
    case FLAG_HOSTS:
        return append_names(f, field, text);
    case FLAG_LOG_LEVEL:
        *(log_level *)field = strcmp(text, level_names[LOG_INFO]) == 0 ? LOG_INFO : LOG_WARNING;
        return strcmp(text, level_names[*(log_level *)field]) == 0;
    default:
        return assign_quantity(f, field, text);
    }
}

bool flag_assign(const flag *f, void *settings, const char *source, const char *text) {
    static const char *const expected[] = {
        [FLAG_TEXT] = "a value that is not empty",
        [FLAG_COUNT] = "a whole number",
        [FLAG_BYTES] = "a size like 500000, 64M or 2G, in bytes",
        [FLAG_NUMBER] = "a number",
        [FLAG_ORIGINS] = "up to 64 origins like https://fleet.example.com, without a path, or *",
        [FLAG_HOSTS] = "up to 64 names like planner.example.com, without scheme or port",
        [FLAG_LOG_LEVEL] = "info or warning",
    };
    if (assign(f, (char *)settings + f->offset, text)) {
        return true;
    }
    (void)fprintf(stderr, "tetherd: %s is \"%s\", but takes %s", source, text, expected[f->kind]);
    if (f->most > 0) {
        (void)fprintf(stderr, " from %.15g to %.15g", f->least, f->most);
    }
    (void)fputs(".\n", stderr);
    return false;
}

static void print_size(size_t size) {
    int unit = 0;
    while (size % 1024 == 0 && size_units[unit + 1] && size / 1024 % 1024 == 0) {
        size /= 1024;
        unit++;
    }
    printf(" (default %zu%c)", size / 1024, size_units[unit]);
}

void flag_print_default(const flag *f, const void *defaults) {
    const void *field = (const char *)defaults + f->offset;
    if (f->kind == FLAG_TEXT && *(const char *const *)field) {
        printf(" (default %s)", *(const char *const *)field);
    } else if (f->kind == FLAG_COUNT && *(const size_t *)field) {
        printf(" (default %zu)", *(const size_t *)field);
    } else if (f->kind == FLAG_BYTES) {
        print_size(*(const size_t *)field);
    } else if (f->kind == FLAG_NUMBER) {
        printf(" (default %g)", *(const double *)field);
    } else if (f->kind == FLAG_LOG_LEVEL) {
        printf(" (default %s)", level_names[*(const log_level *)field]);
    }
}
