/* Turns any bytes into a small map and a request on a lattice, where corners line up and touch. */
#ifndef FUZZ_SCENE_H
#define FUZZ_SCENE_H

#include "tether.h"

enum { SCENE_SIDE = 12, SCENE_OBSTACLES = 6, SCENE_POINTS = 5 };

typedef struct fuzz_scene {
    const uint8_t *data;
    size_t left;
    tether_point corners[SCENE_OBSTACLES][SCENE_POINTS];
    tether_line obstacles[SCENE_OBSTACLES];
    size_t obstacle_count;
    char rows[SCENE_SIDE][SCENE_SIDE + 1]; /* empty for a map of polygons */
    tether_point goals[SCENE_POINTS], start[SCENE_POINTS], target[SCENE_POINTS], path[SCENE_POINTS];
    tether_point protected_corners[SCENE_POINTS];
    tether_shape protected_shapes[2];
    double twist;
    tether_request request;
} fuzz_scene;

void scene_read(fuzz_scene *scene, const uint8_t *data, size_t size);
tether_map *scene_map(const fuzz_scene *scene, tether_error *error);
/* As the route and body that ask the daemon the same. */
void scene_print(const fuzz_scene *scene);

#endif
