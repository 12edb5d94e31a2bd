/* Keep-out zones stop the robot, and the cable passes over them. So they are no part of the
 * planner's map and space, whose covers tell states apart, and have a map and space of their own.
 */
#pragma once

#include "geometry/mesh/walk.h"
#include "map/growing/space.h"

typedef struct keep_out {
    scope *memory;
    const tether_map *map; /* with the zones solid; its `around_obstacles` has them alone */
    const space *space;    /* where the centre may move */
    const mesh *without;   /* the planner's own space, which contains that but for rounding */
} keep_out;

/* `loops` wind backwards around the zones. The result refers to the map and the space, but either
 * may be freed first. */
keep_out *keep_out_build(scope *s, budget *b, const tether_map *map, const space *prepared,
                         segment_list loops);
void keep_out_free(void *zones);
size_t keep_out_bytes(const keep_out *k);

/* Rounding can put a point of the zones' space a unit into a wall. Then one of these stands in for
 * it. The first is the point itself. */
enum { NEAR_POINTS = 9 };
static inline point near_point(point at, int index) {
    return (point){at.x + 2 * ((index + 1) % 3 - 1), at.y + 2 * ((index / 3 + 1) % 3 - 1)};
}

/* A place of the planner's space in that of the zones. It has no triangle if it is kept out. */
place keep_out_place(const keep_out *k, scope *s, place at);

/* Whether the robot may go from a place of the planner's space straight through these points. */
bool keep_out_allows(const keep_out *k, scope *s, place from, const point *points, int32_t count);

/* Whether a zone may be in the way along a segment that begins outside them. */
bool keep_out_is_near(const keep_out *k, point from, point to);
