/* Puts the anchor on the map, and finds home. */
#pragma once

#include "plan/core/planner.h"

/* Sets the planner's anchor and home and opens its cover, or fails with TETHER_ANCHOR_BLOCKED. The
 * anchor may be walled in, so that home has no triangle. */
void anchor_place(planner *p);
/* The last step of that, for a planner that has its anchor. */
void anchor_open_cover(planner *p, place home);
/* Takes another place for the anchor, before any other point has been put on the map. */
void anchor_move(planner *p, place anchor);

/* Fails with TETHER_ANCHOR_BLOCKED if the paths have no root. */
void anchor_require_home(planner *p);
