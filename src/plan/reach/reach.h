/* The region that the robot can get to. It spreads through the cover, and keeps of each triangle
 * what the cable reaches. Cable is convex over a triangle, so that is all of it or one convex part.
 */
#pragma once

#include "plan/core/planner.h"

typedef struct reach {
    const mesh *mesh;
    bool unproven;    /* the robot may get a little further */
    index_list nodes; /* of the planner's cover, nearest first; each point is admissible in one */
    struct flood *flood; /* with keep-out zones; the nodes are then its visits */
} reach;

/* Drops the states that the planner has made so far. */
reach reach_find(planner *p);
