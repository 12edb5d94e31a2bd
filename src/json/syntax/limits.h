/* How much one request may bring. Past a limit the answer is too_large, naming the flag. */
#pragma once

#include <stddef.h>

typedef struct input_limits {
    size_t json_depth; /* --max-json-depth; more than 1000 counts as 1000 */
    /* --max-json-values. What is inside `data`, `boundary`, `obstacles`, `tether` and `path`
     * never becomes one tree, and counts towards the limits on cells and points instead. */
    size_t json_values;
    size_t cells;           /* --max-cells */
    size_t vertices;        /* --max-vertices */
    size_t goals;           /* --max-goals */
    size_t trail_points;    /* --max-trail-points: each of start, target, finish and path */
    size_t obstacles;       /* --max-obstacles: of a request, besides its map's */
    size_t obstacle_points; /* --max-obstacle-points: in all of those */
    size_t covered_points;  /* --max-covered-points */
    size_t swaths;          /* --max-swaths */
    size_t poses;           /* --max-poses: in an answer */
    size_t configurations;  /* --max-configurations: the largest `limit` */
    double time_limit_ms;   /* --max-time-limit-ms */
    double tolerance_ratio; /* --min-tolerance-ratio: the least tolerance / robot_radius */
} input_limits;

#define INPUT_LIMITS_DEFAULT                                                                       \
    {                                                                                              \
        .json_depth = 64, .json_values = 1000000, .cells = 100000000, .vertices = 2000000,         \
        .goals = 1000, .trail_points = 1000000, .obstacles = 10000, .obstacle_points = 100000,     \
        .covered_points = 200000, .swaths = 10000, .poses = 100000, .configurations = 10000,       \
        .time_limit_ms = 60000, .tolerance_ratio = 0.001                                           \
    }
