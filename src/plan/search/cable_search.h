/* The admissible states at one goal under a rule on wrap, least cable first: A* over the taut paths
 * from home. A disc's way there counts too, so they cannot be traced from the goal as GCP does. */
#pragma once

#include "plan/cover/taut_tree.h"
#include "plan/search/wrap_labels.h"

typedef struct cable_search {
    scope *scope;
    budget *budget;
    planner rules; /* a copy, whose limits the caller may change */
    config_cover configs;
    cost_to_go *to_goal;

    scope *run;
    taut_tree tree;
    heap open;
    wrap_labels *labels;
    double beaten_up_to; /* at the step in hand */
    double least_beaten; /* the least key of a step that lost a link to another */
} cable_search;

/* Only reads the planner. */
cable_search *cable_search_open(scope *s, const planner *p, budget *b, place goal);

/* Begins again from home. With labels it takes polynomial time, but leaves out states that others
 * beat. */
void cable_search_begin(cable_search *s, bool with_labels);

/* The next state, as a lift in `s->configs`. It has no node if there is none with less cable than
 * `enough`, or if time, room or steps run out. */
lift cable_search_next(cable_search *s, double enough, int64_t max_steps);

/* No state that is still to come has less cable than this; INFINITY if there is none. */
double cable_search_frontier(const cable_search *s);
/* The same for all states that it has not given. */
double cable_search_unlisted_from(const cable_search *s);
