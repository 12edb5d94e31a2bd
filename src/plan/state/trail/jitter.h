/* Averages the positions of a robot that stands, or moves less in a step than their error. */
#pragma once

#include "plan/core/planner.h"

/* Changes the line in place. Its ends stay. */
void smooth_jitter(planner *p, point_list *line);
