/* Gives the planner its map as prepared for the robot's radius, from the cache if it is there. */
#pragma once

#include "plan/core/planner.h"

/* For the request's radius and any tolerance. It lasts as long as the planner. */
const space *planner_space(planner *p, double wanted_tolerance, bool *was_cached);

/* Draws the request's obstacles into the planner's map. */
void planner_prepare_map(planner *p);

/* The same, and sets the planner's own space, and starts the clock of the time limit. */
void planner_prepare(planner *p);
