/* Goal configuration pre-calculation (GCP): the ways the cable can lie at one goal, shortest
 * first. They are traced from the goal to the anchor, so that one cost-to-go serves all goals. */
#pragma once

#include "plan/gcp/config_set.h"

typedef struct gcp_options {
    double limit;        /* of the cable */
    int32_t pool;        /* states to list if not all can be; with 0, any one will do */
    int32_t list_up_to;  /* all states are listed if there are at most about this many */
    double deadline_ms;  /* for all states but the first */
    bool pool_is_a_must; /* search for `pool` states until the deadline, not just for a while */
} gcp_options;

/* Needs the planner's to_home, and only reads the planner, which must not limit wrap. Free with
 * config_set_free(). */
config_set *gcp_enumerate(const planner *p, budget *b, place goal, gcp_options options);
