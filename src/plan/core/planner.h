/* What every task knows about the request in hand. From here down, lengths are in lattice units. */
#pragma once

#include "geometry/taut/funnel.h"
#include "plan/core/keep_out.h"
#include "plan/cover/cost_to_go.h"
#include "plan/cover/wrap.h"

/* A point that the user gave and that did not move, so answers can repeat it to the digit. */
typedef struct given_point {
    point at;
    tether_point exactly;
} given_point;

/* The place that a warning is about, by the warning's detail. */
typedef struct warning_place {
    const char *detail;
    const tether_point *position;
} warning_place;

typedef ARRAY(given_point) given_list;
typedef ARRAY(warning_place) warning_place_list;
typedef ARRAY(const tether_skipped *) skipped_list;

/* A gap that a cable lies through, and that the robot does not fit. */
typedef struct narrow_gap {
    vec at;
    double width;     /* 0 if the anchor itself is in it */
    double narrowest; /* of all the gaps that the cable lies through */
    double cable;     /* the least that a robot on the far side has out */
} narrow_gap;

/* What the planner knows about the start's cable being trapped in such a gap. */
typedef struct cable_trap {
    bool is_trapped;
    narrow_gap gap;          /* that one, or the one that a refusal names */
    place home;              /* the anchor's, with no triangle if the robot fits nowhere near */
    struct planner *unwound; /* plans from that home; made on first use */
    int32_t goals_lost;      /* skipped goals that it reaches */
} cable_trap;

/* Sums of such lengths stay finite, and no path that fits in memory is longer. */
#define LONGEST_CABLE 1e16

typedef struct planner {
    scope *scope;
    tether_request request;
    bool has_default_tolerance, has_default_snap;
    const tether_map *map;
    const space *space;
    const keep_out *zones; /* or NULL */
    double began_ms;       /* of the search, after the map's preparation */
    budget budget; /* of the phase in hand; outside one, until the end of the grace period */

    double limit;                  /* of the cable, with ROUNDING */
    double overdraw;               /* by how much the start's cable is over the limit, or 0 */
    wrapping most_wrap;            /* at a stop, with WRAP_NOISE */
    wrapping wrap_on_legs;         /* more than that only if the start or the end has more */
    const bool *protected_corners; /* of the map's mesh, or NULL */
    double snap;
    double snap_used; /* the most that any position was taken to be wrong by */
    place anchor;     /* in the map's mesh */
    /* The root of the paths, in the space's mesh: the nearest place to the anchor where the robot
     * fits, or where it has the least cable if that is trapped. */
    place home;
    cable_trap trap;
    lift start, end;           /* the end has no node unless the request fixes its state */
    const lift *start_in_zone; /* or NULL: where the robot stands, if `start` is its way out */
    config_cover configs;
    funnel funnel;
    cost_to_go *to_home;           /* by CABLE_BOUND; made on first use */
    struct spread *from_home;      /* only where that takes too long */
    struct flood *flood;           /* around the zones; made on first use */
    const struct folding *folding; /* the same */
    given_list given;

    /* For tests: plan as if only each goal's shortest state could be listed. */
    bool never_list;

    scope *output;
    tether_result *result;
    tether_stats *stats;
    warning_list warnings;
    warning_place_list warning_places;
    skipped_list skipped;
} planner;

/* Checks the request, and makes an empty result. */
planner *planner_open(scope *s, const tether_map *map, const tether_request *request);
/* Hands the result to the caller. Nothing may fail afterwards. */
tether_result *planner_close(planner *p);

/* A planner with the same request, map and deadline, for trying something out. It has no anchor
 * yet, and it lasts as long as `s`. */
planner *planner_fork(const planner *p, scope *s);
void planner_set_snap(planner *p, double snap);

static inline void planner_use_snap(planner *p, double amount) {
    p->snap_used = greater(p->snap_used, amount);
}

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

/* Its walls are all that the robot keeps its radius from. */
static inline const mesh *planner_solid_mesh(const planner *p) {
    return (p->zones ? p->zones->map : p->map)->mesh;
}

void planner_warn(planner *p, const char *code, const char *detail);
void planner_warn_at(planner *p, const char *code, tether_point position, const char *detail);

/* Says where the cable is at fault, ahead of a failure that refuses the request. */
void planner_note_refusal(planner *p, vec at);
void planner_skip(planner *p, tether_skipped goal);

/* Whether the skipped goals end the request, instead of being left out. */
static inline bool planner_refuses(const planner *p) {
    return p->skipped.count > 0 &&
           (p->request.task == TETHER_TASK_TP || !p->request.skip_unreachable);
}

/* The length of the shortest motion between two states (UPS), if zones are ignored. */
double planner_shorten(planner *p, lift from, lift to);
