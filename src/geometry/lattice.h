/* Integer points, whose predicates are exact, and plain vectors for measuring. */
#pragma once

#include "base/scope.h"

#include <math.h>

/* Maps stay within this, and other points within twice this, so a difference is at most 2^30
 * and a sum of two products fits in int64_t. */
enum { LATTICE_LIMIT = 1 << 28 };

enum { NONE = -1 };

typedef struct point {
    int32_t x, y;
} point;

typedef struct vec {
    double x, y;
} vec;

typedef ARRAY(point) point_list;
typedef ARRAY(int32_t) index_list;

static inline bool point_equal(point a, point b) {
    return a.x == b.x && a.y == b.y;
}

/* Differs for each point within the lattice, and is never zero. */
static inline uint64_t point_key(point p) {
    return (uint64_t)(p.x + 2 * LATTICE_LIMIT) << 32 | (uint32_t)p.y;
}

static inline point point_minus(point a, point b) {
    return (point){a.x - b.x, a.y - b.y};
}

static inline int64_t point_cross(point a, point b) {
    return (int64_t)a.x * b.y - (int64_t)a.y * b.x;
}

static inline int64_t point_dot(point a, point b) {
    return (int64_t)a.x * b.x + (int64_t)a.y * b.y;
}

/* Positive when c is left of the line from a to b. */
static inline int64_t orient(point a, point b, point c) {
    return point_cross(point_minus(b, a), point_minus(c, a));
}

static inline int sign_of(int64_t value) {
    return (value > 0) - (value < 0);
}

/* Whether the segments cross at a point inside both. */
static inline bool segments_cross(point a, point b, point c, point d) {
    return sign_of(orient(a, b, c)) * sign_of(orient(a, b, d)) < 0 &&
           sign_of(orient(c, d, a)) * sign_of(orient(c, d, b)) < 0;
}

static inline bool lies_on_segment(point p, point a, point b) {
    return orient(a, b, p) == 0 && point_dot(point_minus(a, p), point_minus(b, p)) <= 0;
}

static inline double point_distance(point a, point b) {
    point d = point_minus(a, b);
    return sqrt((double)point_dot(d, d));
}

static inline double polyline_length(const point *points, int32_t count) {
    double length = 0;
    for (int32_t i = 1; i < count; i++) {
        length += point_distance(points[i - 1], points[i]);
    }
    return length;
}

/* fmin and fmax are library calls, because they must handle NaN. */
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

/* `least` wins if it is the greater limit. */
static inline double clamp(double value, double least, double most) {
    return greater(lesser(value, most), least);
}

static inline vec vec_of(point p) {
    return (vec){p.x, p.y};
}

static inline point point_nearest(vec p) {
    return (point){(int32_t)lrint(p.x), (int32_t)lrint(p.y)};
}

/* The nearest with no coordinate beyond this. */
static inline point point_within(vec p, int32_t limit) {
    return point_nearest((vec){clamp(p.x, -limit, limit), clamp(p.y, -limit, limit)});
}

static inline vec vec_minus(vec a, vec b) {
    return (vec){a.x - b.x, a.y - b.y};
}

static inline vec vec_step(vec from, vec direction, double distance) {
    return (vec){from.x + direction.x * distance, from.y + direction.y * distance};
}

static inline vec vec_between(vec a, vec b, double share) {
    return vec_step(a, vec_minus(b, a), share);
}

static inline vec vec_left(vec a) {
    return (vec){-a.y, a.x};
}

static inline double vec_dot(vec a, vec b) {
    return a.x * b.x + a.y * b.y;
}

static inline double vec_cross(vec a, vec b) {
    return a.x * b.y - a.y * b.x;
}

static inline double vec_distance(vec a, vec b) {
    vec d = vec_minus(a, b);
    return sqrt(vec_dot(d, d));
}

/* The unit vector from a to b; zero when they are equal. */
static inline vec vec_heading(vec a, vec b) {
    double length = vec_distance(a, b);
    return length > 0 ? (vec){(b.x - a.x) / length, (b.y - a.y) / length} : (vec){0, 0};
}

static inline vec nearest_on_segment(vec p, vec a, vec b) {
    vec along = vec_minus(b, a);
    double ahead = vec_dot(vec_minus(p, a), along), whole = vec_dot(along, along);
    return ahead <= 0 ? a : ahead >= whole ? b : vec_step(a, along, ahead / whole);
}

static inline double distance_to_segment(vec p, vec a, vec b) {
    return vec_distance(p, nearest_on_segment(p, a, b));
}
