/* Gives the planner its map as prepared for the robot's radius, from the cache if it is there. */
#pragma once

#include "plan/core/planner.h"

/* Also starts the clock of the time limit. */
void planner_prepare(planner *p);
