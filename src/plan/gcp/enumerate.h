/* Goal configurations (GCP): the ways the cable can lie at one goal, shortest first.
 * They are traced from the goal to the anchor, so that one field serves all goals. */
#ifndef PLAN_GCP_ENUMERATE_H
#define PLAN_GCP_ENUMERATE_H

#include "plan/gcp/config_set.h"

typedef struct gcp_options {
    double limit;        /* of the cable */
    int32_t pool;        /* how many to list if there are too many */
    int32_t list_up_to;  /* how many are not too many */
    double deadline_ms;  /* for all states but the first */
    bool pool_is_a_must; /* search for it until the deadline, not just for a while */
} gcp_options;

/* Needs the planner's home field, and only reads the planner. Free with state_set_free(). */
config_set *gcp_enumerate(const planner *p, budget *b, place goal, gcp_options order);

#endif
