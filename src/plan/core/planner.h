/* What every task knows about the request in hand. From here down, lengths are in lattice units. */
#pragma once

#include "geometry/funnel.h"
#include "plan/cover/config_cover.h"
#include "plan/cover/cost_to_go.h"

/* A point that the user gave and that did not move, so answers can repeat it to the digit. */
typedef struct given_point {
    point at;
    tether_point exactly;
} given_point;

/* Sums of such lengths stay finite, and no path that fits in memory is longer. */
#define LONGEST_CABLE 1e16

typedef struct planner {
    scope *scope;
    tether_request request;
    const tether_map *map;
    bool *use_window; /* or NULL: whether a large map may be cut to a window, and then whether it
                         was */
    const space *space;
    double began_ms; /* of the search, after the map's preparation */
    budget budget;   /* of the phase in hand; outside one, until the end of the grace period */

    double limit;    /* of the cable, with ROUNDING */
    double overdraw; /* by how much the start's cable is over the limit, or 0 */
    double snap;
    place anchor; /* in the map's mesh */
    place home;   /* in the space's: the nearest place to the anchor where the robot fits */
    config_cover configs;
    funnel funnel;
    cost_to_go *to_home; /* by CABLE_BOUND; made on first use */
    ARRAY(given_point) given;

    /* For tests: plan as if only each goal's shortest state could be listed. */
    bool never_list;

    scope *output;
    tether_result *result;
    tether_stats *stats;
    warning_list warnings;
    ARRAY(const tether_skipped *) skipped;
} planner;

/* Checks the request, and makes an empty result. */
planner *planner_open(scope *s, const tether_map *map, const tether_request *request);
/* Hands the result to the caller. Nothing may fail afterwards. */
tether_result *planner_close(planner *p);

/* The time by which this share of the time limit is used. */
double planner_deadline(const planner *p, double share);
/* Runs body(argument) with a budget of its own, which ends at that time. */
void planner_run_phase(planner *p, double deadline_ms, void (*body)(void *), void *argument);

/* Any valid plan beats a refusal, so the first one may take until this. */
static inline double planner_grace_deadline(const planner *p) {
    return planner_deadline(p, 1) + GRACE_MS;
}

_Noreturn void planner_out_of_time(const planner *p, scope *s);

/* For loops that have no answer to give until they end. */
static inline void planner_check_time(planner *p) {
    if (budget_tick(&p->budget)) {
        planner_out_of_time(p, p->scope);
    }
}

static inline double planner_to_world(const planner *p, double length) {
    return length / p->map->frame.scale;
}

void planner_warn(planner *p, const char *code, const char *detail);

/* Says where the cable is at fault, ahead of a failure that refuses the request. */
void planner_note_refusal(planner *p, vec at);
void planner_skip(planner *p, tether_skipped goal);

/* Whether the skipped goals end the request, instead of being left out. */
static inline bool planner_refuses(const planner *p) {
    return p->skipped.count > 0 &&
           (p->request.task == TETHER_TASK_TP || !p->request.skip_unreachable);
}

/* Whether a goal may be visited in this state: the paper's admissibility. */
bool planner_admits(planner *p, lift state);

/* The length of the shortest motion between two states (UPS). */
double planner_shorten(planner *p, lift from, lift to);
