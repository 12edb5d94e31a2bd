/* From a cable to the state of the disc at its end. The disc winds the cable in, always where that
 * leaves the least of it, until it comes to the root of the planner's paths. If it can wind in no
 * more before that, the cable lies through a gap that the disc does not fit. */
#pragma once

#include "plan/report/report.h"

/* If the disc cannot come to the root, this sets *stop. Then the result's node is NONE, unless
 * `may_move_root`: that makes the root the state in which it stopped. */
lift state_of_cable(planner *p, lift cable, place robot, bool may_move_root, narrow_gap *stop);

/* The least cable of any state that the disc can get to, for a home that is not at the anchor. */
double least_cable_near_home(planner *p);
