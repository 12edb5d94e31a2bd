#include "support/zones.h"

zoned_scene scene_with_zones(scope *s, scene drawn, int zone_count) {
    scene *floor = scope_copy(s, &drawn, 1, sizeof drawn);
    floor->count -= zone_count;
    tether_shape *zones = NEW(s, tether_shape, zone_count);
    for (int i = 0; i < zone_count; i++) {
        const scene_obstacle *o = &drawn.obstacles[floor->count + i];
        zones[i] = (tether_shape){TETHER_SHAPE_RING, .points = {o->corners, (size_t)o->count}};
    }
    return (zoned_scene){keep_scene(s, drawn), floor, keep_map(s, scene_map(floor)), zones,
                         (size_t)zone_count};
}
