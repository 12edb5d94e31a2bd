/* Tethered planning (TP) without listing the goal's configurations: A* over the robot's taut paths,
 * with the cable carried along.
 *
 * A path has merged once it and its cable end with the same segment. From then on they coincide,
 * and the plain shortest way on is best for both: it fits, or for a point robot nothing does. So
 * only corners visible from the first cable are searched, and the work is polynomial. A disc's
 * cable is a little shorter than its path, and there may be rules; merged paths that this
 * leaves open are postponed, and searched in full once a valid plan is in hand. */
#pragma once

#include "plan/search/goal_costs.h"

typedef struct tp_leg {
    lift end; /* its node is NONE if none was found */
    double length;
    double bound; /* no leg is shorter; INFINITY if there is none at all */
} tp_leg;

/* The shortest motion from a state to any admissible state at the goal. */
tp_leg tp_search(planner *p, lift from, goal_costs *to, int32_t max_steps);
