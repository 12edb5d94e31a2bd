/* The problem that every search works on: the space, the cable's limits, and the states found so
 * far. From here down, lengths are in lattice units. */
#pragma once

#include "geometry/taut/funnel.h"
#include "plan/core/keep_out.h"
#include "plan/cover/cost_to_go.h"
#include "plan/cover/wrap.h"

/* Sums of such lengths stay finite, and no path that fits in memory is longer. */
#define LONGEST_CABLE 1e16

/* What searches make on first use, and then share. */
typedef struct search_aids {
    cost_to_go *to_home;           /* by CABLE_BOUND */
    struct spread *from_home;      /* only where that takes too long */
    struct flood *flood;           /* around the zones */
    const struct folding *folding; /* the same */
} search_aids;

typedef struct planner {
    scope *scope;
    tether_request request;
    double began_ms; /* of the search, after the map's preparation */
    budget budget;   /* of the phase in hand; outside one, until the end of the grace period */
    tether_stats *stats;
    struct report *report; /* out of the searches' sight, since its folder comes after theirs */

    /* Set by plan/prepare. */
    const tether_map *map;
    const space *space;
    const keep_out *zones;         /* or NULL */
    const bool *protected_corners; /* of the map's mesh, or NULL */

    double limit;          /* of the cable, with ROUNDING */
    double overdraw;       /* by how much the start's cable is over the limit, or 0 */
    wrapping most_wrap;    /* at a stop, with WRAP_NOISE */
    wrapping wrap_on_legs; /* more than that only if the start or the end has more */

    /* Set by plan/state. */
    place anchor;    /* in the map's mesh */
    place free_home; /* the nearest place to it where the robot fits; it may have no triangle */
    place home;      /* the root of the paths: that place, unless the start's cable is trapped */
    bool is_trapped; /* and then home is where the robot has the least cable */
    lift start, end; /* the end has no node unless the request fixes its state */
    const lift *start_in_zone; /* or NULL: where the robot stands, if `start` is its way out */

    config_cover configs;
    funnel funnel;
    search_aids aids;
} planner;

/* Checks the request. */
planner *planner_open(scope *s, const tether_map *map, const tether_request *request);

/* A planner with the same request, map, report and deadline, for trying something out. It has no
 * states yet, and it lasts as long as `s`. */
planner *planner_fork(const planner *p, scope *s);

static inline double planner_to_world(const planner *p, double length) {
    return length / p->map->frame.scale;
}

/* Its walls are all that the robot keeps its radius from. */
static inline const mesh *planner_solid_mesh(const planner *p) {
    return (p->zones ? p->zones->map : p->map)->mesh;
}

/* The length of the shortest motion between two states (UPS), if zones are ignored. */
double planner_shorten(planner *p, lift from, lift to);
