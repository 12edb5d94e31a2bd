/* Where a tour must end. */
#pragma once

#include "plan/gcp/config_cache.h"

/* Has no cover node if the tour ends at a goal, or at a point with the cable lying any way. */
lift finish_state(planner *p);

static inline bool finishes_at_point(const tether_request *r) {
    return r->finish == TETHER_FINISH_TARGET && r->target.kind == TETHER_POSE_POINT;
}

/* Such a point as one more goal, without an index. Fails if the robot cannot get there,
 * since a finish cannot be skipped. */
goal finish_goal(planner *p);
