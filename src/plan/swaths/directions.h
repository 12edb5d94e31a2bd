/* The directions that swaths may take: those of the area's longest straight sides. */
#pragma once

#include "plan/swaths/job.h"
#include "plan/swaths/tuning.h"

typedef struct directions {
    vec headings[MOST_DIRECTIONS];
    int32_t count;
    double scan_angle; /* as far from them as can be */
} directions;

directions directions_find(scope *s, const coverage_job *job);
