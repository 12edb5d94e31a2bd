/* Scenes in which some of the obstacles are only keep-out zones. */
#pragma once

#include "support/plans.h"

typedef struct zoned_scene {
    const scene *whole; /* what stops the robot */
    const scene *floor; /* what catches the cable */
    const tether_map *map;
    const tether_shape *zones;
    size_t zone_count;
} zoned_scene;

/* The last obstacles become the zones. */
zoned_scene scene_with_zones(scope *s, scene drawn, int zone_count);

static inline void request_zones(tether_request *r, const zoned_scene *where) {
    r->keep_out = where->zones;
    r->keep_out_count = where->zone_count;
}
