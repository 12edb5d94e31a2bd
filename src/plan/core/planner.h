/* One request in hand. From here down, lengths are in lattice units. */
#ifndef PLAN_CORE_PLANNER_H
#define PLAN_CORE_PLANNER_H

#include "geometry/funnel.h"
#include "plan/cover/config_cover.h"
#include "plan/cover/cost_to_go.h"

/* Rounding of the input that is forgiven without a word: in a length, or a point in a wall. */
enum { ROUNDING = 8 };
/* And in a line that clips a corner; about a millionth of the map. */
enum { GRAZE = 400 };

/* A point that the user gave and that did not move, so answers can repeat it to the digit. */
typedef struct given_point {
    point at;
    tether_point exactly;
} given_point;

typedef struct planner {
    scope *scope;
    tether_request request;
    const tether_map *map;
    const space *space;
    double began_ms; /* of the search, after the map's preparation */
    budget budget;

    double limit; /* of the cable, with ROUNDING */
    double snap;
    place anchor; /* in the map's mesh */
    place home;   /* in the space's */
    config_cover configs;
    funnel funnel;
    cost_to_go *to_home;
    ARRAY(given_point) given;

    /* For tests: plan as if only each goal's shortest state could be listed. The time limit still
     * sets the amounts of work, but the clock never cuts them short. */
    bool never_list;

    scope *output;
    tether_result *result;
    tether_stats *stats;
    warning_list warnings;
    ARRAY(const tether_skipped *) skipped;
} planner;

/* Checks the request, and makes an empty result. */
planner *planner_open(scope *s, const tether_map *map, const tether_request *request);
/* Prepares the map for the robot, and starts the clock. */
void planner_prepare(planner *p);

/* The time by which this share of the time limit is used. */
double planner_deadline(const planner *p, double share);
/* Any valid plan beats a refusal, so the first one may take until this. */
double planner_grace_deadline(const planner *p);
_Noreturn void planner_out_of_time(const planner *p, scope *s);

/* For loops that have no answer to give until they end. */
static inline void planner_check_time(planner *p) {
    if (budget_tick(&p->budget)) {
        planner_out_of_time(p, p->scope);
    }
}

/* The slack that a sum of rounded offsets needs to be a true lower bound on a cable. */
static inline double planner_bound_limit(const planner *p, double limit) {
    return limit + (p->space->thickness > 0 ? 64 + 1e-3 * p->space->thickness : 0);
}

static inline double planner_to_world(const planner *p, double length) {
    return length / p->map->frame.scale;
}

void planner_warn(planner *p, const char *code, const char *detail);

/* Whether a goal may be visited in this state. */
bool planner_admits(planner *p, lift state);

/* The length of the shortest motion between two states. */
double planner_shorten(planner *p, lift from, lift to);

/* Calls job(worker, argument, i) for each i, on the caller's pool if there is one. Each job has a
 * scope and a copy of the budget of its own, and must only read the planner. */
void planner_parallel_for(planner *p, int32_t count, void (*job)(budget *, void *, int32_t),
                          void *argument);

#endif
