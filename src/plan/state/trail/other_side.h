/* Tells whether a line that passes an obstacle could as well go round its other side. */
#pragma once

#include "plan/core/planner.h"
#include "plan/state/trail/doubt.h"
#include "plan/state/trail/frechet.h"

/* For a line that was led out of obstacles. The free line runs through `cells` from parent to
 * parent, and ends in `last`. */
doubt other_side_of_line(planner *p, point_span given, const cell *cells, int32_t last);

/* For a trail with a position much nearer to a thin obstacle than the robot's radius. */
doubt other_side_of_positions(planner *p, point_span trail);
