/* Tells whether a line that was led out of an obstacle could as well go round its other side. */
#pragma once

#include "plan/core/planner.h"
#include "plan/state/diagram.h"
#include "plan/state/doubt.h"

/* The free line runs through `cells` from parent to parent, and ends in `last`. */
doubt rival_of_line(planner *p, point_span given, const cell *cells, int32_t last);
