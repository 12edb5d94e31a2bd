/* Parts a course into working legs and transits. */
#pragma once

#include "plan/anneal/tour_record.h"
#include "plan/course/course.h"

/* Turns the tool off along each long run of steps that sweeps nothing of its own. */
void course_find_transits(course *c);

/* One leg of a finished coverage. A transit without a line is the shortest motion to its end. */
typedef struct coverage_leg {
    point_list line;
    bool is_working;
} coverage_leg;

/* It refers to no cover, so it can go from one thread to another. */
typedef struct coverage_plan {
    ARRAY(coverage_leg) legs;
    tour_record ends; /* of the legs */
    place *places;    /* of those */
    double cost;
} coverage_plan;

coverage_plan course_to_plan(scope *s, const course *c);

/* The lines of the working legs. */
ring_list plan_working_lines(scope *s, const coverage_plan *plan);
