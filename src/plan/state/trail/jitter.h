/* Averages the positions of a robot that stands, or moves less in a step than their error.
 *
 * Noise makes a trail turn back at most of its points, to either side, which driving does not.
 * There, each point at which it turns back is pooled with a neighbour until none is left, as in the
 * pool-adjacent-violators algorithm of isotonic regression. Steady motion is left as it is. */
#pragma once

#include "plan/core/planner.h"

/* Changes the line in place. Its ends stay. */
void smooth_jitter(planner *p, point_list *line);
