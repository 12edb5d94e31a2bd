/* Tells a door that is too narrow for the robot from one that only the tolerance closes. */
#pragma once

#include "plan/core/planner.h"

/* What one request has found out. All zero is empty. */
typedef struct tolerance_trials {
    const bool *behind_wide_edges; /* by triangle of the map */
    const space *finer[FINER_TOLERANCES];
} tolerance_trials;

/* For a point where the robot fits, but which is cut off from home. Returns a lower tolerance with
 * which it is not, or 0 if none was found. */
double tolerance_that_connects(planner *p, tolerance_trials *d, point at);

/* Finishes a sentence about such a point: "lies ...". */
const char *describe_finer_tolerance(const planner *p, double tolerance);

/* The first of the lower tolerances to try is ten times less than this. */
static inline double tolerance_before_trials(const planner *p) {
    return lesser(p->request.tolerance, p->request.robot_radius / 20);
}
