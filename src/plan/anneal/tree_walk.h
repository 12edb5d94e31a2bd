/* Orders states as a walk around the cover's tree meets them. That walk unwinds whatever the states
 * are, and drives each branch only twice, so it makes a good first tour. */
#pragma once

#include "geometry/taut/cover.h"

/* Sorts indices into `states`. */
void sort_by_tree_walk(const cover *c, const lift *states, int32_t *order, int32_t count);
