/* Each goal's configurations: from the cache, or enumerated on the caller's threads and cached. */
#pragma once

#include "plan/gcp/enumerate.h"
#include "plan/gcp/to_home.h"

typedef struct goal {
    int32_t index; /* in the request */
    place place;
    tether_reason problem;
    const config_set *set;
    bool was_cached;
    lift reached; /* with keep-out zones: a state that the robot can get to */
} goal;

/* Gives a set, which lasts as long as the planner, to each goal with no problem and no set yet. */
void gcp_for_goals(planner *p, goal *goals, int32_t count, gcp_options options);
void goals_count_hits(planner *p, const goal *goals, int32_t count);

/* How many states one goal may list within its share of the time limit. */
int32_t gcp_cap(const planner *p, int32_t count, int32_t most);

/* The one state with the least cable that is found at a connected place, however much that is. It
 * is proven to be the shortest only as far as the set's unlisted_from. If the cable is trapped, it
 * may cross itself whatever the request says. It may break the rules on wrap. */
const config_set *shortest_config(planner *p, place at);
/* The same among the states that cross themselves only if that is allowed. The set is empty if none
 * is found. */
const config_set *shortest_allowed_config(planner *p, place at);
