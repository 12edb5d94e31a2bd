/* Puts the user's points on the map: the anchor, home, and wherever the robot is to stand. */
#pragma once

#include "plan/core/planner.h"

/* Sets the planner's anchor and home and opens its cover, or fails with TETHER_ANCHOR_BLOCKED. */
void snap_anchor(planner *p);

typedef struct snapped_point {
    tether_reason problem; /* the rest is unset, unless this is NONE or DISCONNECTED */
    place robot;           /* in the space's mesh */
    place real;            /* in the map's: before any move to where the robot fits */
} snapped_point;

/* Snaps within the request's bound, and warns of it. `pointer` names the point; `from`, unless
 * NULL, is the one before it on a trail. */
snapped_point snap_robot(planner *p, tether_point wanted, const tether_point *from,
                         const char *pointer);

/* Finishes a sentence about a point: "is ...". */
const char *describe_problem(tether_reason problem);
