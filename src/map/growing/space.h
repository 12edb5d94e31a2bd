/* A map prepared for one robot: the space in which its centre moves. Lattice units throughout. */
#pragma once

#include "geometry/taut/tangent_graph.h"
#include "map/growing/offset.h"
#include "map/map.h"

typedef struct space {
    scope *memory;
    uint64_t serial;  /* never reused, so it can key a cache */
    const mesh *mesh; /* the map's own for a point robot */
    tangent_graph *graph;
    double radius;
    double thickness; /* the most by which an obstacle has grown */
    offset_shape shape;
} space;

/* A space holds on to nothing of its map when it is freed, so either may go first. */
space *space_build(scope *s, budget *b, const tether_map *map, double radius, double tolerance);
void space_free(void *prepared);
size_t space_bytes(const space *prepared);

/* For a map from map_with_obstacles(), given the space of its base. Lasts as long as `s` and that.
 */
const space *space_with_obstacles(scope *s, budget *b, const space *base, const tether_map *map);
