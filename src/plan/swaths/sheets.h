/* Gives each pass a state from which the cable holds out along all of it. A pass is split only
 * where no one sheet of the cover holds it, as behind an obstacle. */
#pragma once

#include "plan/swaths/job.h"

/* The states are in p's cover. Each pass of the result has two points or more. */
pass_list passes_on_sheets(const coverage_job *job, planner *p, const pass_list *passes);
