/* Tethered reconfiguration (TR). By the paper's convexity theorem it is one UPS. */
#pragma once

#include "plan/core/planner.h"

void task_tr(planner *p);
