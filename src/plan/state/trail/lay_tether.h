/* Lays a cable along the line that the caller gave, or the likeliest free one near it.
 *
 * A line is read as it was given, and again without its noise. Where the two differ the second is
 * likelier. So is one that keeps out of a gap which the robot cannot have driven through. */
#pragma once

#include "plan/core/planner.h"

typedef struct laid_cable {
    lift cable;  /* in the cover of cables, up to the robot */
    place robot; /* in the space's mesh, in any component */
    lift state;  /* with no node if the robot cannot wind the cable in to the root of the paths */
} laid_cable;

/* Warns of what it moves or guesses, and fails if no line will do. `pointer` names the pose. The
 * first pose of a request may also put the anchor on the side of a wall that its cable leaves from.
 */
laid_cable lay_tether(planner *p, tether_line tether, const char *pointer, bool is_first);
