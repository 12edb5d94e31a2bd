/* A whole coverage as one line through the cover. It is valid after every change, and keeps its
 * tally of what is bare up to date. */
#pragma once

#include "plan/course/order.h"
#include "plan/tool/scanlines.h"

/* The flags are those of the step to the next point. */
typedef struct course_point {
    lift state;
    int32_t previous, next; /* a point that has been replaced keeps only the first */
    bool is_working, is_fixed;
} course_point;

typedef struct course {
    const coverage_job *job;
    planner *planner;
    scanlines *tally;
    ARRAY(course_point) points; /* it begins at the first */
    int32_t last;
    lift end; /* of the plan, or without a node */
} course;

/* Joins the passes by their shortest motions, and sweeps it all on a fresh tally. A start or an end
 * that is not admissible lies outside the course. False if the end cannot be reached within the
 * rules. */
bool course_open(course *c, const coverage_job *job, planner *p, scanlines *tally,
                 const pass_order *order);

static inline course_point *course_at(const course *c, int32_t index) {
    return &c->points.items[index];
}

/* Whether the step from a point may be changed. */
static inline bool course_is_free(const course *c, int32_t index) {
    return index != NONE && course_at(c, index)->is_working && !course_at(c, index)->is_fixed;
}

/* Whether the robot may drive a line in place of the course between two points. The line has both.
 */
bool course_allows(const course *c, int32_t first, int32_t last, const point *line, int32_t count);

/* Its steps are working ones, and fixed if the first was. Returns the line's second point. */
int32_t course_replace(course *c, int32_t first, int32_t last, const point *line, int32_t count);

void course_set_working(course *c, int32_t index, bool is_working);

/* The direction of the step that arrives at a point, and of the one that leaves; or none. */
vec course_heading_in(const course *c, int32_t index);
vec course_heading_out(const course *c, int32_t index);

static inline double course_step_length(const course *c, int32_t index) {
    return vec_distance((vec){0, 0}, course_heading_out(c, index));
}

/* What driving a line costs: its length, and its turning from one heading to another. */
double line_cost(const coverage_job *job, vec before, const point *line, int32_t count, vec after);
