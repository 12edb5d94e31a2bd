/* The shortest motion around keep-out zones. Admissible states are convex in the cover, so it bends
 * only at corners. This is A* on the tangent graph of the zones' space, lifted to the planner's
 * cover, without the corners at which the cable is not admissible. */
#pragma once

#include "plan/core/planner.h"

typedef struct zoned_leg {
    lift end;      /* its node is NONE if none was found */
    double length; /* and then this is INFINITY */
    double bound;  /* no motion is shorter; INFINITY if there is none at all */
} zoned_leg;

/* Between two states, on at most `limit` of cable or as much as they have. A limit of INFINITY
 * ignores the cable's rules too. Appends the points after `from` to `path`, in the planner's scope,
 * unless that is NULL. Without zones it is the funnel algorithm. */
zoned_leg zoned_leg_between(planner *p, lift from, lift to, double limit, int32_t max_steps,
                            point_list *path);

/* The length if the cable is ignored, which depends on the motion's homotopy class alone. If none
 * is found quickly, it is finite but more than any tour would add. */
double zoned_leg_on_any_sheet(planner *p, lift from, lift to, point_list *path);

/* To any admissible state at the goal, if that takes less than `enough`. */
zoned_leg zoned_leg_to_goal(planner *p, lift from, place goal, double enough, int32_t max_steps);
