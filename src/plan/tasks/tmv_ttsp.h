/* Tethered multi-goal visiting (TMV) and the tethered travelling salesman problem (TTSP): the goals
 * in the order given, or in the best order. */
#pragma once

#include "plan/core/planner.h"

void task_tour(planner *p);
