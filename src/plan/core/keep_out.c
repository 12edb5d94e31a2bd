#include "plan/core/keep_out.h"

#include "geometry/mesh/locate.h"
#include "plan/margins.h"

keep_out *keep_out_build(scope *s, budget *b, const tether_map *map, const space *prepared,
                         segment_list loops) {
    scope *memory = scope_open(s);
    keep_out *k = NEW(memory, keep_out, 1);
    *k = (keep_out){memory, .without = prepared->mesh};
    loops.items = scope_copy(memory, loops.items, (size_t)loops.count, sizeof *loops.items);
    loops.capacity = loops.count;
    k->map = map_with_obstacles(memory, map, loops);
    k->space = space_with_obstacles(memory, b, prepared, k->map);
    scope_detach(memory);
    return k;
}

void keep_out_free(void *zones) {
    scope_close(((keep_out *)zones)->memory);
}

size_t keep_out_bytes(const keep_out *k) {
    return space_bytes(k->space); /* the two share their memory */
}

/* Where obstacles touch, the point has several sides, and must stay on its own. */
place keep_out_place(const keep_out *k, scope *s, place at) {
    const mesh *m = k->space->mesh;
    place found = mesh_locate(m, at.at, NONE);
    if (found.triangle == NONE || mesh_edge_leaving(m, found) == NONE) {
        return found;
    }
    scope *scratch = scope_open(s);
    index_list corners = mesh_corners_at(scratch, m, found);
    walker w = {.scope = scratch, .mesh = k->without};
    for (int32_t i = 0; corners.count > 1 && i < corners.count; i++) {
        place side = mesh_corner_place(m, corners.items[i]);
        if (walk_to_point(&w, at, mesh_centroid(m, side.triangle))) {
            found = side;
        }
    }
    scope_close(scratch);
    return found;
}

bool keep_out_allows(const keep_out *k, scope *s, place from, const point *points, int32_t count) {
    walker w = {.scope = s, .mesh = k->space->mesh};
    place at = keep_out_place(k, s, from);
    for (int32_t i = 0; i < count && at.triangle != NONE; i++) {
        bool is_free = walk_to_point(&w, at, points[i]);
        at = (place){points[i], is_free ? w.triangle : NONE};
    }
    scope_free(s, w.entered.items);
    return at.triangle != NONE;
}

bool keep_out_is_near(const keep_out *k, point from, point to) {
    return mesh_first_contact(k->map->around_obstacles, vec_of(from), vec_of(to),
                              k->space->thickness + 2 * ROUNDING) < INFINITY;
}
