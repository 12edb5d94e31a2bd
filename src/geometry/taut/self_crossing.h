/* Finds whether a cable crosses itself, by a sweep over its segments. */
#pragma once

#include "base/budget.h"
#include "geometry/taut/cover.h"

/* Whether a taut line must pass over itself. Strands that lie on each other along a wall cross
 * only if they leave it in the opposite order to the one they came in. */
bool line_crosses_itself(budget *allowance, const mesh *m, const bend_list *line);
