/* Finds admissible states at any point that the robot can get to. */
#pragma once

#include "plan/reach/reach.h"

typedef struct ways {
    reach reach;
    const cover *cover; /* of the reach's nodes */
    int32_t *first;     /* by triangle: an index into those, or NONE */
    int32_t *next;      /* by such an index */
} ways;

/* Leaves the planner's states as they are. */
const ways *ways_find(planner *p);

/* Writes up to `most` admissible states at a point, in p's cover, and returns their number. Those
 * with less cable tend to come first. Only reads the ways, so threads may share them. */
int32_t ways_to(const ways *w, planner *p, point at, lift *states, int32_t most);
