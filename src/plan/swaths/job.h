/* What all stages of a coverage share. Threads only read it. */
#pragma once

#include "geometry/mesh/rings.h"
#include "plan/core/planner.h"
#include "plan/swaths/ways.h"
#include "plan/tool/tool.h"

/* Passes keep this far inside the robot's reach, whose border is rounded, and the tool counts as
 * wider by a little more. It is about a ten-millionth of the map. */
enum { INSET = 16, TOOL_SLACK = 48 };

typedef struct coverage_job {
    planner *planner;
    const ways *ways; /* where the centre can get to, and in which states */
    lift finish;      /* has a node if the plan ends at this point, in any state */

    tool tool;
    const mesh *region;    /* the floor in it */
    const mesh *reachable; /* by the tool */
    const mesh *out_of_reach;
    const mesh *to_do; /* less what is covered already */
    double may_leave;  /* of its area */
    double uncertain;  /* as much of that as may lie in small gaps, which are hard to estimate */
    double narrowest;  /* gap that counts, if nothing may be left */

    double measure_ms; /* what finding these took */

    /* Swaths are laid out for a tool that is narrower by the overlap. */
    double spacing, turn_cost;
    double least_price; /* of area: see tuning.h */
    vec heading;        /* of the swaths, or none if that is free */
    tool swath_tool;
    const mesh *swath_area; /* what that tool has to do */
} coverage_job;

/* A line to drive with the tool on, in either direction. */
typedef struct pass {
    point_list line;
    bool is_fixed; /* the request asks for it as it is */
    lift first;    /* an admissible state at its first point, once it has one */
} pass;

typedef ARRAY(pass) pass_list;

/* What to aim at leaving, so that errors of this share of the estimate still leave little enough.
 */
static inline double leave_with_margin(const coverage_job *job, double margin) {
    return job->may_leave - margin * job->uncertain;
}

/* What a swath's U-turn and the step to the next one cost. */
static inline double turn_about_cost(const coverage_job *job, double step) {
    return step * job->spacing + M_PI * job->turn_cost;
}
