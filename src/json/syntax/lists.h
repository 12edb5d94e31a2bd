/* Reads the long lists that json/syntax/document.h leaves as text. */
#ifndef JSON_LISTS_H
#define JSON_LISTS_H

#include "json/syntax/reader.h"

/* Shared by all the lines that one limit covers. */
typedef struct point_budget {
    size_t used, limit;
    const char *things, *flag;
} point_budget;

typedef void line_visitor(void *context, tether_line line);

/* A list of points, allocated in r->kept. */
tether_line list_points(const reader *r, const field *at, point_budget *budget);

/* A list of lists of points. Each line lasts only for its visit. */
void list_lines(const reader *r, const field *at, point_budget *budget, line_visitor *visit,
                void *context);

/* OccupancyGrid values. Stores at most `room`, and returns how many there are. */
size_t list_cells(const reader *r, const field *at, int8_t *cells, size_t room);

#endif
