/* Shares work out over the caller's threads. */
#pragma once

#include "plan/core/planner.h"

/* Calls job(worker, argument, i) for each i, on the caller's pool if there is one. Each job has a
 * scope and a copy of the budget of its own, and must only read the planner. */
void planner_parallel_for(planner *p, int32_t count, void (*job)(budget *, void *, int32_t),
                          void *argument);
