/* One reading of a given line: the cable along the nearest free line that follows it. */
#pragma once

#include "plan/state/trail/doubt.h"
#include "plan/state/trail/frechet.h"

#include "plan/core/planner.h"

typedef struct reading_options {
    tether_point robot; /* the line's last point, as it was given */
    double reach;
    double avoided_width; /* a narrower gap is passed only if no other way is within reach */
} reading_options;

typedef struct reading {
    lift cable;  /* up to the robot. Its node is NONE if no free line is within reach. */
    place robot; /* in the space's mesh */
    double deviation;
    vec worst_at;
    doubt rival; /* an obstacle that the line enters, and whose other side is about as near */

    /* Without a cable */
    vec stuck_at;
    int32_t stuck_before;  /* the index of the point that the line was on its way to */
    bool may_blame_anchor; /* no point before that is clear of walls */
} reading;

/* The line begins at the anchor, and has two points at least. */
reading read_line(planner *p, point_span line, reading_options options);

/* For a reading that may blame the anchor: a place on a wall within `snap` of the request's anchor
 * from which the line gets further. It has no triangle if there is none. */
place reading_find_anchor(planner *p, point_span line, reading_options options,
                          const reading *failed);
