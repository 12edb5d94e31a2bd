/* The request's goals and their states, from the cache or listed side by side. */
#ifndef PLAN_GCP_CONFIG_CACHE_H
#define PLAN_GCP_CONFIG_CACHE_H

#include "plan/gcp/enumerate.h"

typedef struct goal {
    int32_t index; /* in the request */
    place place;
    tether_reason problem;
    const config_set *set;
    bool was_cached;
} goal;

goal *snap_goals(planner *p);

/* Gives a set, which lasts as long as the planner, to each goal with no problem and no set yet. */
void gcp_for_goals(planner *p, goal *goals, int32_t count, gcp_options order);
void goals_count_hits(planner *p, const goal *goals, int32_t count);

/* Gives each goal with an empty set its problem, and enters all problems in the result. */
void goals_report_unreachable(planner *p, goal *goals, int32_t count);

/* How many states one goal may list within its share of the time limit. */
int32_t gcp_cap(const planner *p, int32_t count, int32_t most);

/* The state with the least cable at a connected place, however much that is. */
lift shortest_config(planner *p, place at, double *cable);

#endif
