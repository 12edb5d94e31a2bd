/* The `obstacles` of a map or of a request: rings, lines and circles. */
#ifndef JSON_MAP_SHAPE_LIST_H
#define JSON_MAP_SHAPE_LIST_H

#include "json/syntax/lists.h"

typedef struct shape_list {
    const tether_shape *items;
    size_t count;
} shape_list;

/* Allocates in r->kept. An absent field gives an empty list. A circle takes from the budget as
 * many points as its polygon has. */
shape_list shape_list_read(const reader *r, const field *at, point_budget *budget);

#endif
