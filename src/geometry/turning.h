/* Angles between headings, and along a line. */
#pragma once

#include "geometry/lattice.h"

/* From 0 to pi. The vectors may have any length; with one of none, the angle is 0. */
static inline double angle_between(vec a, vec b) {
    double cross = vec_cross(a, b), dot = vec_dot(a, b);
    return cross == 0 && dot == 0 ? 0 : atan2(fabs(cross), dot);
}

/* The turning of a robot that faces `before`, follows the points, and then faces `after`. */
static inline double polyline_turning(vec before, const point *points, int32_t count, vec after) {
    double turning = 0;
    for (int32_t i = 1; i < count; i++) {
        if (!point_equal(points[i - 1], points[i])) {
            vec heading = vec_of(point_minus(points[i], points[i - 1]));
            turning += angle_between(before, heading);
            before = heading;
        }
    }
    return turning + angle_between(before, after);
}

/* Whether a line goes straight on at b. */
static inline bool is_straight_at(point a, point b, point c) {
    return orient(a, b, c) == 0 && point_dot(point_minus(b, a), point_minus(c, b)) >= 0;
}
