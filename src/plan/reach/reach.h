/* The region that the robot can get to. It expands the cover, nearest first, and keeps of each
 * triangle what the cable reaches. Cable is convex over a triangle, so that is all of it or one
 * convex part. A class of paths is dropped where another passes the same corner on less cable. */
#pragma once

#include "plan/core/planner.h"

typedef struct reach {
    const mesh *mesh;
    bool unproven;    /* the robot may get a little further */
    index_list nodes; /* of the planner's cover, nearest first; each point is admissible in one */
} reach;

/* Drops the states that the planner has made so far. */
reach reach_find(planner *p);
