/* The planner's cost-to-go from home, which guides GCP. Among many small obstacles its lines of
 * sight take too long to find. A goal's shortest state then comes from the spread instead. */
#pragma once

#include "plan/gcp/config_set.h"

/* Grows it until it is exact at a connected place, or time runs out. Returns the CABLE_BOUND. */
double to_home_reach(planner *p, place at);

/* The spread's one state at a connected place, in a set that lasts as long as the planner. */
config_set *spread_config(planner *p, place at);

/* Grows it as far as a search for the shortest state at a place needs, and returns NULL. If that is
 * too much work, returns the spread's state. Neither the clock nor a cache decides which. */
const config_set *to_home_reach_or_spread(planner *p, place at);

/* The least cable at a connected place, or a little less. */
double cable_bound_to(planner *p, place at);
