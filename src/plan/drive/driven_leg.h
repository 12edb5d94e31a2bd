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
