/* A window is the overlay of its sides and the walls that reach into it. Those walls form no closed
 * loops, so its free faces are told by the sides that the walls face. */
#include "map/window.h"

#include <pthread.h>
#include <stdatomic.h>

/* A wall has a corner, its box, and up to one and a half triangles with theirs. */
enum { MESH_BYTES_PER_WALL = 180 };

struct large_map {
    segment_list walls;
    atomic_int_fast64_t walls_in_windows; /* since the whole was last asked for */
    pthread_mutex_t lock;                 /* for the rest */
    scope *mesh_memory;
    const mesh *mesh;
};

static void release(void *resource) {
    large_map *large = resource;
    if (large->mesh_memory) {
        scope_close(large->mesh_memory);
    }
    pthread_mutex_destroy(&large->lock);
}

size_t large_map_keep(tether_map *map, const segment_list *walls) {
    large_map *large = map->large = NEW_ZEROED(map->memory, large_map, 1);
    large->walls.items =
        scope_copy(map->memory, walls->items, (size_t)walls->count, sizeof(segment));
    large->walls.count = walls->count;
    pthread_mutex_init(&large->lock, NULL);
    scope_defer(map->memory, release, large);
    return (size_t)walls->count * MESH_BYTES_PER_WALL;
}

static tether_map *copy_of(scope *s, const tether_map *map) {
    scope *memory = scope_open(s);
    tether_map *copy = scope_copy(memory, map, 1, sizeof *map);
    copy->memory = memory;
    return copy;
}

static tether_map *detached(tether_map *copy) {
    copy->info.bytes = scope_bytes(copy->memory);
    scope_detach(copy->memory);
    return copy;
}

static void triangulate(scope *s, void *argument) {
    large_map *large = argument;
    scope *memory = scope_open(s);
    large->mesh = mesh_build(memory, &large->walls);
    scope_detach(memory);
    large->mesh_memory = memory;
}

/* The mesh belongs to the map, so it is built in a run of its own, without the request's limit. */
tether_map *large_map_whole(scope *s, const tether_map *map) {
    large_map *large = map->large;
    tether_map *whole = copy_of(s, map);
    tether_error error = {0};
    pthread_mutex_lock(&large->lock);
    if (!large->mesh) {
        scope_run(triangulate, large, 0, &error);
    }
    whole->mesh = large->mesh;
    pthread_mutex_unlock(&large->lock);
    if (!whole->mesh) {
        scope_fail(s, error.status, error.field, "%s", error.detail);
    }
    large->walls_in_windows = 0;
    return detached(whole);
}

static bool boxes_meet(box a, box b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static bool triangle_is_within(const delaunay *d, int32_t edge, box window) {
    point apex = delaunay_apex(d, edge);
    box all = box_union(box_around(delaunay_origin(d, edge), delaunay_origin(d, edge ^ 1)),
                        (box){apex, apex});
    all = box_union(all, window);
    return point_equal(all.min, window.min) && point_equal(all.max, window.max);
}

/* NULL if no wall faces into the window, or if rounding has flattened a solid. */
static bool *free_faces(scope *s, const delaunay *d, box window) {
    const half_edge *edges = d->edges.items;
    int32_t face_count = 0;
    const int32_t *faces = overlay_faces(s, d, &face_count);
    bool *is_free = NEW_ZEROED(s, bool, face_count), any = false;
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        if (edges[edge].weight > edges[edge ^ 1].weight && triangle_is_within(d, edge, window)) {
            any = is_free[faces[edge]] = true;
        }
    }
    bool *inside = NEW(s, bool, d->edges.count);
    for (int32_t edge = 0; edge < d->edges.count; edge++) {
        inside[edge] = faces[edge] != NONE && is_free[faces[edge]];
    }
    return any && !overlay_has_fixed_edge_inside(d, inside) ? inside : NULL;
}

static const mesh *mesh_of_window(scope *s, scope *scratch, segment_list walls, box window) {
    overlay_add_box(scratch, window, 0, &walls);
    const delaunay *d = overlay_build_crossing(scratch, &walls);
    bool *inside = free_faces(scratch, d, window);
    return inside ? mesh_of_region(s, d, inside, NULL) : NULL;
}

tether_map *large_map_window(scope *s, const tether_map *map, box window, bool to_be_kept) {
    large_map *large = map->large;
    tether_map *part = copy_of(s, map);
    scope *scratch = scope_open(s);
    segment_list walls = {0};
    for (const segment *e = large->walls.items; e < large->walls.items + large->walls.count; e++) {
        if (boxes_meet(box_around(e->from, e->to), window)) {
            PUSH(scratch, walls, *e);
        }
    }
    int64_t spent = walls.count;
    if (to_be_kept) {
        spent += atomic_fetch_add(&large->walls_in_windows, walls.count);
    }
    part->mesh = 2 * spent <= large->walls.count
                     ? mesh_of_window(part->memory, scratch, walls, window)
                     : NULL;
    scope_close(scratch);
    if (!part->mesh) {
        scope_close(part->memory);
        return NULL;
    }
    part->serial = map_new_serial();
    part->is_window = true;
    part->window = window;
    return detached(part);
}
