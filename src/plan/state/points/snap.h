/* Puts the user's points on the map, within the request's `snap`. */
#pragma once

#include "map/thin_wall.h"
#include "plan/core/planner.h"

/* From any point in a wall without thickness, this is past either side: its width, and rounding. */
enum { THROUGH_THIN_WALL = 3 * THIN_WALL_HALF_WIDTH };

/* The request's `snap`, in lattice units. */
static inline double snap_distance(const planner *p) {
    return lesser(p->request.snap * p->map->frame.scale, LONGEST_CABLE);
}

/* How far from its lattice point a given point may be put. */
double snap_reach(const planner *p, tether_point wanted);

/* In the map's mesh, and without a triangle if nothing free is within reach. Where obstacles touch,
 * the `preferred` component wins. */
place snap_to_map(const planner *p, tether_point wanted, int32_t preferred);

/* For a point on a wall without thickness, which was put at `placed`: the place on the wall's other
 * side. Without a triangle for any other point. */
place snap_other_side(planner *p, tether_point wanted, place placed);

/* Warns if the point that `pointer` names was moved, or has two sides. */
void snap_report(planner *p, const char *pointer, tether_point wanted, const mesh *m, place placed);

typedef struct snapped_point {
    tether_reason problem; /* the rest is unset, unless this is NONE or DISCONNECTED */
    place robot;           /* in the space's mesh */
    place real;            /* in the map's: before any move to where the robot fits */
} snapped_point;

/* Where the robot is to stand. Reports it if there is no problem. */
snapped_point snap_robot(planner *p, tether_point wanted, const char *pointer);
/* The same, but fails with TETHER_START_BLOCKED unless the robot fits there. */
snapped_point snap_standing(planner *p, tether_point wanted, const char *pointer);

/* Where the robot stands if its cable ends at `end`, in sight of that. Without a triangle if it
 * fits nowhere near `wanted`. */
place snap_cable_end(planner *p, tether_point wanted, place end);

/* Finishes a sentence about a point: "is ...". */
const char *describe_problem(tether_reason problem);
