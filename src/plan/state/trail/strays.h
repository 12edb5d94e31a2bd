/* Finds the positions that lie far off a trail, as when localisation jumps and comes back. */
#pragma once

#include "plan/core/planner.h"
#include "plan/state/trail/frechet.h"

/* The line without them, and without repeated points. Its ends stay. */
point_list without_strays(planner *p, point_span line);

/* Whether the last position lies that far off. Nothing after it tells whether it is right. */
bool ends_in_jump(const planner *p, point_span line);
