/* A goal's listed configurations, in a form that any request with the same anchor can use: each is
 * the sequence of triangles from home to the goal, and they share their ends. */
#pragma once

#include "plan/core/planner.h"

/* One triangle further on the way from home to the goal. */
typedef struct cover_step {
    int32_t edge, next;
} cover_step;

typedef struct listed_config {
    double cable;
    int32_t first_step; /* step 0 is the goal */
} listed_config;

/* Immutable, and independent of any request's cover, so it can be cached. */
typedef struct config_set {
    scope *memory;
    point goal;
    /* In the order found, which is nearly shortest first. A smaller set begins a larger one. */
    listed_config *states;
    cover_step *steps;
    int32_t count, step_count;
    double unlisted_from;     /* no other state has a shorter cable; INFINITY if there is none */
    int32_t pool, looked_for; /* the options' pool and list_up_to */
    bool cut_short;           /* by the clock, so another try could find more */
} config_set;

void config_set_free(void *set);

/* From a cable and a node each, where paths from the goal come home. Its memory is a child of `s`.
 */
config_set *config_set_pack(scope *s, const cover *from_goal, const heap_entry *found,
                            int32_t count);

/* A set of one state of the planner's cover, which says nothing of the others. It is in the
 * planner's scope, and not to be freed. */
config_set *config_set_of_one(planner *p, lift state);

static inline bool config_set_is_complete(const config_set *set) {
    return set->unlisted_from == INFINITY;
}

/* The states by cable, as a cable and an index each. */
heap_entry *config_set_sorted(scope *s, const config_set *set);

/* One of the set's states in a cover from home, and in the planner's. */
lift config_set_lift_in(cover *paths, const config_set *set, int32_t index);

static inline lift config_set_lift(planner *p, const config_set *set, int32_t index) {
    return config_set_lift_in(&p->configs.paths, set, index);
}

/* The first `count` of them, in memory of the planner's scope. */
lift *config_set_lift_many(planner *p, const config_set *set, int32_t count);
