/* Lists a tour's goals in full where that is affordable, which lets the dynamic programme prove it.
 */
#pragma once

#include "plan/tour/pools/pools.h"

/* How many states the pool of each of so many goals starts with. */
int32_t first_pool_size(int32_t count);

/* The most states to list at each goal, within the time limit; 0 if there are too many goals
 * for the dynamic programme. */
int32_t list_cap(const planner *p, int32_t count, int32_t most);
int32_t short_list_cap(const planner *p, int32_t count);

/* Gives each goal at least its first pool. Returns whether all are complete within the cap. */
bool list_goals(planner *p, goal *goals, int32_t count, int32_t cap, double deadline_ms);

/* For complete lists. Improves `best`, and returns a lower bound on every tour. */
double solve_lists(pools *all, tour *best);
