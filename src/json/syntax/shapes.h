/* Reads a list of obstacles, of a map or of a request. */
#pragma once

#include "json/syntax/lists.h"

#define WHOLE_LIST SIZE_MAX

/* A GeoJSON value is one item of a list, or stands for all of it, but makes any number of shapes.
 */
typedef struct shape_run {
    const char *list;
    size_t item, count;
} shape_run;

typedef struct shape_runs {
    ARRAY(shape_run) all;
} shape_runs;

typedef void shape_visitor(void *context, tether_shape shape);
/* For an item that is a map, or names one. */
typedef tether_shape mask_reader(const reader *r, const field *item);

/* Each item is a ring, {"line": [...]}, {"center", "radius"}, a polygon, a scan, a grid or GeoJSON.
 * A shape's points last only for its visit. A circle counts as one point of the budget. */
void list_shapes(const reader *r, const field *at, point_budget *budget, mask_reader *read_mask,
                 shape_visitor *visit, void *context);
