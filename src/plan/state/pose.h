/* Turns a start or a target, as the caller gave it, into a state. */
#pragma once

#include "plan/core/planner.h"

/* Fails, naming `pointer`, if the robot cannot be in that pose. */
lift pose_state(planner *p, const tether_pose *pose, const char *pointer);

/* The same check for a point at which the cable may lie any way. */
place pose_place(planner *p, tether_point position, const char *pointer);
