/* Finds out by trial which `snap`, tolerance or radius would cure the refusal of a state. */
#pragma once

#include "plan/core/planner.h"

/* Enters the cures in the result, and returns the sentences that offer them. `given` is the request
 * without its defaults filled in. */
const char *find_cure(planner *p, const tether_request *given, tether_status refusal);
