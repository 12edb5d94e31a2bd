/* A goal's listed states, in a form that any request with the same anchor can use. */
#ifndef PLAN_STATE_SET_H
#define PLAN_STATE_SET_H

#include "plan/planner.h"

/* One triangle further on the way from home to the goal. */
typedef struct crumb {
    int32_t edge, next;
} crumb;

typedef struct listed_state {
    double cable;
    int32_t first_crumb; /* crumb 0 is the goal */
} listed_state;

/* Immutable, and independent of any request's rig, so it can be cached. */
typedef struct state_set {
    scope *memory;
    spot goal;
    /* As found: all but shortest first, and so that a smaller set is the head of a larger one. */
    listed_state *states;
    crumb *crumbs;
    int32_t count, crumb_count;
    double unlisted_from;     /* no other state has a shorter cable; INFINITY if there is none */
    int32_t pool, looked_for; /* the order's pool and list_up_to */
    bool cut_short;           /* by the clock, so another try could find more */
} state_set;

void state_set_free(void *set);

static inline bool state_set_is_complete(const state_set *set) {
    return set->unlisted_from == INFINITY;
}

/* The states by cable, as a cable and an index each. */
heap_entry *state_set_sorted(scope *s, const state_set *set);

/* One of the set's states in the planner's rig. */
lift state_set_lift(planner *p, const state_set *set, int32_t index);
/* The first `count` of them, in memory of the planner's scope. */
lift *state_set_lift_many(planner *p, const state_set *set, int32_t count);

#endif
