#include "json/syntax/lists.h"

#include "json/syntax/coordinates.h"
#include "json/syntax/document.h"
#include "json/syntax/fields.h"
#include "json/syntax/points.h"
#include "json/syntax/tokens.h"

#include <math.h>
#include <stdlib.h>

bool list_next(const reader *r, const char **cursor) {
    const char *at = skip_space(r, *cursor);
    if (*at != ']') {
        at = skip_space(r, at + 1);
    }
    *cursor = at + (*at == ']');
    return *at != ']';
}

static bool read_number(const char **cursor, double *number) {
    const char *start = *cursor, *at = start + (*start == '-');
    if (!is_digit(*at)) {
        return false;
    }
    int whole = 0;
    while (is_digit(*at) && whole < 100000000) {
        whole = whole * 10 + (*at++ - '0');
    }
    if (is_digit(*at) || *at == '.' || *at == 'e' || *at == 'E') {
        *number = strtod(start, (char **)cursor);
        return isfinite(*number);
    }
    *number = *start == '-' ? -whole : whole;
    *cursor = at;
    return true;
}

static bool read_plain_point(const reader *r, const char **cursor, tether_point *point) {
    const char *at = *cursor;
    double numbers[3] = {0};
    size_t count = 0;
    if (*at != '[') {
        return false;
    }
    while (list_next(r, &at)) {
        if (count == 3 || !read_number(&at, &numbers[count++])) {
            return false;
        }
    }
    if (count < 2) {
        return false;
    }
    *point = (tether_point){numbers[0], numbers[1]};
    *cursor = at;
    return true;
}

/* Objects and mistakes get a small tree of their own, and so the usual checks and errors. */
static tether_point read_any_point(const reader *r, const field *list, size_t index,
                                   const char **cursor, double *yaw) {
    reader inner = *r;
    inner.scratch = scope_open(r->scratch);
    field item = field_item(list, document_parse_value(&inner, cursor), index);
    tether_point point = field_point(&inner, &item);
    *yaw = field_yaw(&item);
    scope_close(inner.scratch);
    return point;
}

void budget_spend(const reader *r, const field *at, point_budget *budget) {
    if (++budget->used > budget->limit) {
        reader_over_limit(r, at, budget->things, budget->limit, budget->flag);
    }
}

static tether_line read_line(const reader *r, const field *list, const char **cursor,
                             point_budget *budget, point_array *points, double *end_yaw) {
    points->count = 0;
    *end_yaw = NAN;
    while (list_next(r, cursor)) {
        budget_spend(r, list, budget);
        tether_point point;
        if (read_plain_point(r, cursor, &point)) {
            field item = {.parent = list, .index = (size_t)points->count};
            point = r->system ? coordinates_place(r, &item, point) : point;
            *end_yaw = NAN;
        } else {
            point = read_any_point(r, list, (size_t)points->count, cursor, end_yaw);
        }
        PUSH(r->kept, *points, point);
    }
    return (tether_line){points->items, (size_t)points->count};
}

tether_line list_next_line(const reader *r, const field *list, const char **cursor,
                           point_budget *budget, point_array *points) {
    double unused;
    return read_line(r, list, cursor, budget, points, &unused);
}

const char *list_open(const reader *r, const field *at, const char *wanted) {
    if (!at->raw) {
        field_mismatch(r, at, wanted);
    }
    return at->raw;
}

static _Noreturn void refuse_item(const reader *r, const field *list, size_t index,
                                  const char *text, const char *wanted) {
    field item = field_item(list, document_parse_value(r, &text), index);
    field_mismatch(r, &item, wanted);
}

tether_line list_trail(const reader *r, const field *at, point_budget *budget, double *end_yaw) {
    const char *cursor = list_open(r, at, "a list of points");
    point_array points = {0};
    return read_line(r, at, &cursor, budget, &points, end_yaw);
}

tether_line list_points(const reader *r, const field *at, point_budget *budget) {
    double unused;
    return list_trail(r, at, budget, &unused);
}

size_t list_cells(const reader *r, const field *at, int8_t *cells, size_t room) {
    const char *cursor = list_open(r, at, "a list of numbers");
    size_t count = 0;
    for (; list_next(r, &cursor); count++) {
        const char *start = cursor;
        double value = 0;
        if (!read_number(&cursor, &value) || value < -1 || value > 100 || value != (int)value) {
            refuse_item(r, at, count, start, "-1 for unknown, or a whole number from 0 to 100");
        }
        if (count < room) {
            cells[count] = (int8_t)value;
        }
    }
    return count;
}
