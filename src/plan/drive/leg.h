/* One leg of a plan, as the robot drives it. */
#pragma once

#include "plan/core/planner.h"

typedef struct driven_leg {
    lift from, to; /* states */
    lift cable;    /* at `from`, in the cover of cables */
    double limit;  /* of the cable on the way */
    point_list path;
    double most_cable;  /* at a bend of the path; 0 where none can exceed both ends */
    wrapping most_wrap; /* the same */
    bool is_given;      /* its line, which is then not the shortest and must stay */
} driven_leg;

/* The motion between two states along a line, or the shortest if that is empty. A cable that is
 * overdrawn at `from` may stay as long as it is there. Adds the length before any arc is trimmed to
 * *taut_length. */
driven_leg leg_between(planner *p, lift from, lift to, point_list line, double *taut_length);
