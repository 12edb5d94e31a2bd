/* Reads the long lists that json/syntax/document.h leaves as text. That text has passed the syntax
 * check, so every list here is known to close. */
#pragma once

#include "json/syntax/reader.h"

/* Shared by all the lines that one limit covers. */
typedef struct point_budget {
    size_t used, limit;
    const char *things, *flag;
} point_budget;

typedef ARRAY(tether_point) point_array;

/* Counts one point, and fails if that is one too many. */
void budget_spend(const reader *r, const field *at, point_budget *budget);

/* A list of points, allocated in r->kept. */
tether_line list_points(const reader *r, const field *at, point_budget *budget);

/* The same, and sets *end_yaw to field_yaw() of the last point. */
tether_line list_trail(const reader *r, const field *at, point_budget *budget, double *end_yaw);

/* OccupancyGrid values. Stores at most `room`, and returns how many there are. */
size_t list_cells(const reader *r, const field *at, int8_t *cells, size_t room);

/* ---- Walking a list item by item ---- */

/* A cursor at the list's bracket. If the field is no list, it "must be `wanted`". */
const char *list_open(const reader *r, const field *at, const char *wanted);
/* Moves from the bracket or the end of an item to the next item; or past the list, with false. */
bool list_next(const reader *r, const char **cursor);
/* Reads the list of points at the cursor into `points`, which grows in r->kept. */
tether_line list_next_line(const reader *r, const field *list, const char **cursor,
                           point_budget *budget, point_array *points);
