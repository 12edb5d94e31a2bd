/* A start or a target as a state of the planner's rig. */
#ifndef PLAN_STATE_POSE_H
#define PLAN_STATE_POSE_H

#include "plan/core/planner.h"

/* Fails, naming `pointer`, if the robot cannot be in that pose. */
lift pose_state(planner *p, const tether_pose *pose, const char *pointer);

/* The disc's way to `robot` that leaves this cable behind. Its node is NONE if there is none. */
lift state_of_cable(planner *p, lift cable, place robot);

#endif
