/* The request's goals and their states, from the cache or listed side by side. */
#ifndef PLAN_GOAL_SETS_H
#define PLAN_GOAL_SETS_H

#include "plan/listing.h"

typedef struct goal {
    int32_t index; /* in the request */
    place place;
    tether_reason problem;
    const state_set *set;
    bool was_cached;
} goal;

goal *goals_place(planner *p);

/* Gives a set, which lasts as long as the planner, to each goal with no problem and no set yet. */
void goals_list(planner *p, goal *goals, int32_t count, listing_order order);
void goals_count_hits(planner *p, const goal *goals, int32_t count);

/* Gives each goal with an empty set its problem, and enters all problems in the result. */
void goals_report_unreachable(planner *p, goal *goals, int32_t count);

/* How many states one goal may list within its share of the time limit. */
int32_t goals_listing_cap(const planner *p, int32_t count, int32_t most);

/* The state with the least cable at a connected place, however much that is. */
lift shortest_state(planner *p, place at, double *cable);

#endif
