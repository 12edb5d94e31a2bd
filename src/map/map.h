/* A map as exact geometry: the space in which the cable lies. */
#pragma once

#include "geometry/mesh/splice.h"
#include "map/frame.h"

typedef ARRAY(tether_warning) warning_list;

struct tether_map {
    scope *memory;
    uint64_t serial; /* never reused, so it can key a cache */
    frame frame;
    const mesh *mesh;
    tether_map_info info;
    warning_list warnings;

    /* To say why a point is blocked: a polygon map's boundary, or a grid's cells. */
    segment_list boundary;
    int32_t cell_size, width, height;
    uint64_t *unknown_bits, *occupied_bits; /* grid_row_words() for each row */

    const struct drawing *drawing; /* only with circles: see polygons.h */

    /* With a request's obstacles: the map without them, and the whole lattice with them. */
    const tether_map *base;
    const mesh *around_obstacles;
    spliced_mesh spliced; /* how the mesh came from the base's */
};

/* A row as bits, with room for a solid cell after its last. */
static inline int32_t grid_row_words(int32_t width) {
    return width / 64 + 1;
}

/* The caller's options (or NULL) over the defaults; fails on a value out of range. */
tether_map_options map_options_read(scope *s, const tether_map_options *given);

tether_map *map_begin(scope *s);
/* `code` must be a literal, since a result may repeat it. */
void map_warn(tether_map *map, const char *code, const char *detail);
/* Triangulates unless the map has its mesh, and detaches the map from the scope that began it. */
tether_map *map_finish(tether_map *map, const segment_list *walls);

/* The map with these loops drawn in, which wind backwards around what is solid. It lasts as long as
 * `s` and `base`. */
const tether_map *map_with_obstacles(scope *s, const tether_map *base, segment_list loops);

/* For a point in no triangle. */
tether_reason map_why_solid(const tether_map *map, point p);
