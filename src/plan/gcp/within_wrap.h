/* GCP under a rule on wrap, where the shortest cable may be inadmissible and a longer one not. */
#pragma once

#include "plan/gcp/enumerate.h"

/* Like gcp_enumerate(), which it stands in for. */
config_set *gcp_within_wrap(const planner *p, budget *b, place goal, gcp_options options);

/* The admissible state with the least cable that is found, in a set that lasts as long as the
 * planner. If it is empty, it is complete only if that is proven. */
const config_set *shortest_within_wrap(planner *p, place goal);
