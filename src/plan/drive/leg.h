/* One leg of a plan, as the robot drives it. */
#pragma once

#include "plan/core/planner.h"

typedef struct driven_leg {
    lift from, to; /* states */
    lift cable;    /* at `from`, in the cover of cables */
    double limit;  /* of the cable on the way */
    point_list path;
    double most_cable; /* at a bend of the path; 0 where none can exceed both ends */
} driven_leg;

/* The shortest motion between two states. A cable that is overdrawn at `from` may stay as long as
 * it is there. Adds the length before any arc is trimmed to *taut_length. */
driven_leg leg_shortest(planner *p, lift from, lift to, double *taut_length);
