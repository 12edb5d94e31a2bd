/* Makes attempts at a coverage on all free threads, until time is up or they stop improving. */
#pragma once

#include "plan/course/attempt.h"

/* The best one, which lasts as long as the job's planner. Fails if there is none. */
attempt coverage_search(const coverage_job *job);
