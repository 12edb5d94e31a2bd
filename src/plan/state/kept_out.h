/* Moves the request's states and points out of keep-out zones, or refuses them. The planner must
 * have zones. */
#pragma once

#include "plan/core/planner.h"

/* For the planner's start. Home is the nearest place outside the zones. A robot that stands in one
 * leaves it by the shortest straight way, and the planner's start is then where it is out. */
void kept_out_start(planner *p);

/* For the planner's end. Fails unless the robot can get there from the start. */
void kept_out_end(planner *p);

/* Moves a goal within `snap` if need be. Returns false if it stays in a zone, or behind them. */
bool kept_out_snap(planner *p, tether_point wanted, const char *pointer, place *at);
