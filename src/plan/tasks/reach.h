/* The region that the robot can get to. It expands the cover, nearest first, and keeps of each
 * triangle what the cable reaches. Cable is convex over a triangle, so that is all of it or one
 * convex part. A class of paths is dropped where another passes the same corner on less cable. */
#pragma once

#include "plan/core/planner.h"

void task_reach(planner *p);
