/* Finds the middle and the width of the gap between two obstacles whose grown outlines meet. */
#pragma once

#include "plan/report/report.h"

/* They meet at this concave corner of the space's mesh. */
narrow_gap gap_behind_cusp(const planner *p, int32_t cusp);
/* They meet near `at` on this wall of it, which both run along. */
narrow_gap gap_behind_wall(const planner *p, int32_t wall, point at);
