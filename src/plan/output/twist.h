/* Twist: the robot's yaw less the cable's direction at the robot, counted through whole turns.
 * Along a straight step it only moves towards the nearest whole turn, so a limit of at least pi can
 * always be kept by turning the other way on the spot. */
#pragma once

#include "plan/core/planner.h"

/* What twist needs to know of a pose besides its yaw. */
typedef struct pose_bearing {
    double cable;   /* its direction, as a yaw; NaN at the anchor */
    size_t run_end; /* the pose at which the straight run from this one ends */
} pose_bearing;

/* Sets each pose's twist and turns. */
void choose_turns(const tether_request *r, tether_waypoint *poses, const pose_bearing *bearings,
                  size_t count);
