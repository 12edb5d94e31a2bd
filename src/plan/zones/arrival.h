/* Whether the robot can get to a goal at all around keep-out zones, and on how much cable. */
#pragma once

#include "plan/gcp/config_set.h"

typedef struct arrival {
    lift state; /* admissible, and within reach from the start; or else without a node, and then: */
    double cable; /* that the best way found needs somewhere, or INFINITY */
    bool is_ruled_out;
} arrival;

/* `listed` has some of the goal's states, or only its shortest if that is over the limit. */
arrival arrival_find(planner *p, place at, const config_set *listed);

/* The listed states that the robot can get to. Only the first `wanted` may use the grace period.
 * One that is left out without proof counts as unlisted. The result shares the memory of `listed`,
 * and is not to be freed. */
config_set *arrival_filter(planner *p, const config_set *listed, int32_t wanted);
