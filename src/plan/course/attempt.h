/* One coverage from beginning to end: lay out passes, order them, relax the course, and close gaps
 * until the exact measure is met. */
#pragma once

#include "plan/course/legs.h"
#include "plan/swaths/directions.h"
#include "plan/swaths/headlands.h"

/* What every attempt begins with. */
typedef struct groundwork {
    const coverage_job *job;
    directions directions;
    headlands headlands;
} groundwork;

typedef struct attempt {
    coverage_plan plan; /* without legs if there is none */
    const mesh *left;
    double shortfall; /* the area by which it leaves too much */
    bool is_barred;   /* there is none because the course could not get to its end */
} attempt;

typedef struct attempt_options {
    uint64_t seed;
    bool has_headlands; /* besides those that the request asks for */
    double to_beat;     /* it gives up once it cannot cost less */
    double deadline_ms; /* for all but closing gaps, which may take the whole budget */
} attempt_options;

/* The result is in memory of `s`. */
attempt attempt_coverage(const groundwork *g, attempt_options options, budget *b, scope *s);
