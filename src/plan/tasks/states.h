/* Reads the states that a request gives: the anchor, the start and the end. */
#pragma once

#include "plan/core/planner.h"

/* The statuses that come with an explanation, as a bit each. */
enum {
    REFUSALS = 1U << TETHER_ANCHOR_BLOCKED | 1U << TETHER_START_BLOCKED |
               1U << TETHER_INVALID_TETHER | 1U << TETHER_CABLE_TRAPPED
};

/* Sets the planner's anchor, home, start and end, or fails. */
void states_read(planner *p);
