/* Straightens the line along a scanned wall. Each chord that skips a notch saves length and turning
 * and loses area, so the best line depends on the price of area. It is a shortest path over the
 * chords, by dynamic programming (as in Imai and Iri, 1988). */
#pragma once

#include "plan/swaths/job.h"

typedef struct chord {
    int32_t from, to;
    float length, heading, lost;
} chord;

/* A ring with the area on its left, and its chords in the order of their first points. */
typedef struct contour {
    point_list ring; /* ends with its first point again */
    ARRAY(chord) chords;
    double area; /* negative around an island */
    double extent;
} contour;

contour contour_of(scope *s, const coverage_job *job, point_list ring);

/* Returns the area lost, and appends the line to `line` unless that is NULL. */
double contour_straighten(scope *s, const coverage_job *job, const contour *c, double price,
                          point_list *line);
