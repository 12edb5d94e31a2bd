/* The areas of a coverage, as exact polygons: what is asked for, what the tool can get to, and what
 * a plan leaves. */
#pragma once

#include "plan/swaths/job.h"

/* Fills in a job that has its planner and its ways. Fails if there is nothing to cover within
 * reach, or too much for the width. */
void areas_prepare(coverage_job *job);

/* What is left of an area once the tool has swept these lines. */
const mesh *area_left(scope *s, const mesh *area, const tool *t, const ring_list *lines);

/* What is at least `distance` inside an area, less at most `tolerance`. */
const mesh *area_shrunk(scope *s, const budget *b, const mesh *area, double distance,
                        double tolerance);
