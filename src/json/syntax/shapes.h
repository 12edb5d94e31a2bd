/* Reads a list of obstacles, of a map or of a request. */
#pragma once

#include "json/syntax/lists.h"

typedef void shape_visitor(void *context, tether_shape shape);
/* For an item that is a map, or names one. */
typedef tether_shape mask_reader(const reader *r, const field *item);

/* Each item is a ring, {"line": [...]} or {"center", "radius"}. A shape's points last only for its
 * visit. A circle counts as one point of the budget. */
void list_shapes(const reader *r, const field *at, point_budget *budget, mask_reader *read_mask,
                 shape_visitor *visit, void *context);
