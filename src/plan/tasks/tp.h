/* Tethered planning (TP): the shortest motion to one goal, in any admissible configuration. */
#pragma once

#include "plan/core/planner.h"

void task_tp(planner *p);
