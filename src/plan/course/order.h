/* Chooses the order of the passes, the direction of each and its sheet of the cover. It is the
 * annealer's tour through their ends. */
#pragma once

#include "plan/swaths/job.h"

typedef struct pass_order {
    pass_list passes; /* each turned the way that it is driven */
    lift end;         /* without a node if the plan ends with its last pass */
} pass_order;

/* The passes must have their states, in p's cover. The annealing ends at the deadline, which then
 * is that of p's budget. */
pass_order passes_in_order(const coverage_job *job, planner *p, const pass_list *passes,
                           uint64_t seed, double deadline_ms);
