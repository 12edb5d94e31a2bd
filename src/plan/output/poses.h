/* Samples a plan's path as poses: at every bend and stop, and at most `spacing` apart. */
#pragma once

#include "plan/drive/driven_leg.h"

/* For a result that has its legs. Their points and those of `legs` must match one to one. */
void result_poses(planner *p, const driven_leg *legs);
