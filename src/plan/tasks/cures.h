/* Finds out by trial which `snap`, tolerance or radius would cure the refusal of a state. */
#pragma once

#include "plan/core/planner.h"

/* Enters the cures in the result, and returns the sentences that offer them. */
const char *find_cure(planner *p, tether_status refusal);
