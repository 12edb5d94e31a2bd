/* What obstacles hide from a tool that is wider than its robot. Each ray ends just inside the first
 * obstacle that it meets.
 *
 * The lower envelope of the walls in a beam, by a sweep along its rim. */
#pragma once

#include "base/heap.h"
#include "geometry/mesh/mesh.h"
#include "map/shapes/clip.h"

/* The rays from each point of the base to the matching point of the rim. The base is one point, or
 * a copy of the rim that lies on its left. */
typedef struct beam {
    vec base[2], rim[2];
} beam;

/* A wall that ends the rays between two shares of the way along the rim. */
typedef struct blocker {
    vec ends[2];
    double from, to;
} blocker;

/* Start with the scope set, and the walls unless there are no shadows. */
typedef struct shadow_caster {
    scope *scope;
    const mesh *walls;
    const mesh *swept; /* optional: an area that needs no rays, so they end on entering it */
    vec_list outline;

    beam beam;
    ARRAY(blocker) blockers;
    ARRAY(heap_entry) events;
    index_list active;
} shadow_caster;

/* Appends the line along which the beam's rays end to the outline. */
void shadows_add_beam(shadow_caster *c, beam b);

bool is_in_shadow(const mesh *walls, vec from, vec to);
