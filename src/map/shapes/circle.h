/* The polygon that stands for a circle. Lattice units throughout.
 *
 * Doubles the sides of a regular polygon around the circle until it is close enough, as Archimedes
 * did. Each lies within the one before, so a cable laid around a coarser one stays free. */
#pragma once

#include "geometry/segments.h"
#include "map/frame.h"

/* The fewest with which a polygon around a circle stays within 1% of it: 1 / cos(pi / 23) is
 * 1.0094, and 1 / cos(pi / 22) is 1.0103. */
enum { CIRCLE_CORNERS = 23 };

/* The circles, once grown by the robot's radius, may be too large by the tolerance. Without one,
 * only the limits in circle.c hold. */
typedef struct circle_tolerance {
    double robot_radius, tolerance;
} circle_tolerance;

/* The most by which any polygon sticks out of its circle, and that as a share of the radius. */
typedef struct circle_excess {
    double distance, share;
} circle_excess;

bool circle_excess_is_within(circle_excess excess, circle_tolerance allowed);

/* What the circles of one list have in common. */
typedef struct circle_plotter {
    circle_tolerance allowed;
    int sides;                   /* before any corner is cut */
    vec normals[CIRCLE_CORNERS]; /* of those */
    circle_excess excess;        /* so far */
} circle_plotter;

circle_plotter circle_plotter_for(const frame *f, size_t circle_count, circle_tolerance allowed);

/* Appends a clockwise loop, allocated in `s`. */
void circle_add(scope *s, circle_plotter *plotter, vec centre, double radius, segment_list *loops);
