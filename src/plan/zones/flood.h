/* The states that the robot can get to around keep-out zones, least cable on the way first: a
 * priority flood (Barnes, Lehman and Mulla, 2014) through the triangles of the zones' space, lifted
 * to the cover. The cable is convex over a triangle, so the part that it reaches is in one piece.
 *
 * A way round a zone can unwind a cable, so a longer cable is never needless for certain. The flood
 * drops it all the same once several others are shorter, and then proves nothing. */
#pragma once

#include "base/table.h"
#include "plan/core/planner.h"

/* One triangle on one sheet. */
typedef struct flood_visit {
    int32_t triangle, entry;
    lift state, cable;              /* at its centroid */
    double level;                   /* the most cable on the way into it */
    double ends[2];                 /* the cable at those of the entry */
    int32_t next_rival, next_visit; /* through the same entry; in the same triangle */
} flood_visit;

typedef struct flood {
    scope *scope;
    const mesh *mesh;
    config_cover configs;
    double limit;
    int32_t rivals;
    double exact_until; /* the least level at which it may have missed a state */
    ARRAY(flood_visit) visits;
    int32_t *first_rival, *first_visit; /* by half-edge and by triangle, or NONE */
    table seen;
    heap open;
} flood;

/* From the planner's start, and as far as a cable of `limit`. */
flood *flood_open(scope *s, planner *p, double limit);

/* The next visit, or NONE if there are no more. */
int32_t flood_next(flood *f, planner *p);

/* The cable at a point of a visit's triangle. */
double flood_paid_out(flood *f, int32_t index, point at);
wrapping flood_wrapping(flood *f, int32_t index, point at);

/* The state there, in the planner's cover. It has no node if rounding put the point in a wall.
 */
lift flood_state(const flood *f, planner *p, int32_t index, place at);
