/* Puts a request's tether on the lattice, and settles where it begins and ends. */
#pragma once

#include "plan/core/planner.h"
#include "plan/state/trail/frechet.h"

typedef struct given_line {
    const char *pointer;
    point_span span;    /* from the anchor, with two points at least */
    int32_t added;      /* a point's index there, less that in the request */
    tether_point robot; /* the last point, as it was given */
} given_line;

/* Fails if the tether does not begin near the anchor. */
given_line given_line_of(planner *p, tether_line tether, const char *pointer);

/* A line of few points is a sketch of the way, and means each of them. */
static inline bool is_recorded(size_t point_count) {
    return point_count >= 16;
}
