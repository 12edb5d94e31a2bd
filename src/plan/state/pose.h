/* Turns a start or a target, as the caller gave it, into a state. Each fails, naming `pointer`, if
 * the robot cannot be in that pose. */
#pragma once

#include "plan/core/planner.h"

/* The start may be overdrawn, and its cable may be trapped. That moves the root of the paths, so it
 * comes before any other state. */
lift pose_start(planner *p, const tether_pose *pose, const char *pointer);

/* A state that is within the limit, and that the robot can get to from the start. */
lift pose_end(planner *p, const tether_pose *pose, const char *pointer);
