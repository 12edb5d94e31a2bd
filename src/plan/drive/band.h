/* A leg as a taut line in the cover of paths, which added points can hold away from the walls.
 * Between those it is shortened by the funnel algorithm, so whatever is added or let go, it stays
 * free for the robot and in its homotopy class. */
#pragma once

#include "plan/drive/driven_leg.h"

typedef struct band_point {
    lift lift;
    int32_t previous, next; /* NONE beyond an end */
    int turn;               /* the sign of the bend that holds it; positive is to the left */
    bool is_corner;         /* of the space, and so neither an end nor added */
    bool is_released;
    double distance; /* from the start; known as far as the cursor */
} band_point;

typedef struct band {
    planner *planner;
    scope *scope;
    ARRAY(band_point) points; /* the start is the first */
    int32_t cursor;           /* the point at which the segment in hand begins */
    double length;
    index_list unsettled;
    point_list corners;
    funnel funnel;
} band;

band band_open(scope *s, planner *p, const driven_leg *leg);

/* Moves the cursor to the next segment. Returns whether there is one. */
bool band_advance(band *b);

/* Leads the segment in hand around a point, and lets go of those that then hold nothing. The cursor
 * goes back to the first segment that changed. */
void band_add(band *b, lift at, int turn);

point_list band_path(scope *s, const band *b);
