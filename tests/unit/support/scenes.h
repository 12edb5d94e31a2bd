/* Seeded maps for tests and benchmarks. */
#ifndef SUPPORT_SCENES_H
#define SUPPORT_SCENES_H

#include "base/random.h"
#include "support/plane.h"

enum { SCENE_MAX_CORNERS = 8 };

/* Convex and counter-clockwise. */
typedef struct scene_obstacle {
    tether_point corners[SCENE_MAX_CORNERS];
    int count;
} scene_obstacle;

/* A square from [0, 0] to [size, size]. */
typedef struct scene {
    double size;
    scene_obstacle *obstacles;
    int count;
    bool on_lattice; /* points are drawn at multiples of a half */
    bool is_grid;    /* the obstacles are cells, and the library gets them as an occupancy grid */
} scene;

/* Polygons in general position, which may overlap and stick out. */
scene scene_random(uint64_t *random, int count);
/* Boxes and triangles on whole numbers: collinear, abutting, and touching at corners. */
scene scene_lattice(uint64_t *random, int count);
scene scene_cells(uint64_t *random, int count);
/* Square pillars about 12 apart, each up to `jitter` off its place. */
scene scene_pillars(uint64_t *random, int per_side, double width, double jitter);
void scene_free(scene *s);

tether_map *scene_map(const scene *s);

/* From a segment to the nearest obstacle or side; negative if it enters one. */
double scene_clearance(const scene *s, tether_point a, tether_point b);
/* The same without the sides. */
double scene_obstacle_clearance(const scene *s, tether_point a, tether_point b);
/* A point with at least this clearance; with 0 it may lie on a wall. */
tether_point scene_point(const scene *s, uint64_t *random, double clearance);

/* A scanned floor of 5 cm cells: rooms with ragged walls, doors, furniture legs and speckles.
 * The caller frees it. */
int8_t *floor_cells(uint64_t *random, int side);
tether_map *floor_map(const int8_t *cells, int side);
/* The centre of a cell with free cells `margin` deep on all sides. */
tether_point floor_point(const int8_t *cells, int side, uint64_t *random, int margin);

#endif
