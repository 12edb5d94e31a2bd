#include "plan/core/prepare.h"

#include "base/cache.h"
#include "base/clock.h"
#include "map/shapes.h"

/* With their crossings and arcs, indices still fit in 31 bits. */
enum { MAX_OBSTACLE_VERTICES = 1 << 20 };

typedef struct held_space {
    cache_entry *entry;
    space *space;
} held_space;

static void release_space(void *resource) {
    held_space *held = resource;
    if (held->entry) {
        if (held->space) {
            cache_reweigh(held->entry, space_bytes(held->space));
        }
        cache_release(held->entry);
    } else if (held->space) {
        space_free(held->space);
    }
}

static const space *acquire_space(planner *p, const tether_map *map, double wanted_tolerance,
                                  bool *was_cached) {
    double began = clock_ms(), scale = p->map->frame.scale;
    double radius = lesser(p->request.robot_radius * scale, LONGEST_CABLE);
    double tolerance = radius > 0 ? lesser(wanted_tolerance * scale, radius) : 0;
    struct {
        uint64_t kind, map;
        double radius, tolerance;
    } key = {CACHE_KEY_SPACE * 0x0101010101010101U, map->serial, radius + 0.0, tolerance + 0.0};
    held_space *held = NEW_ZEROED(p->scope, held_space, 1);
    scope_defer(p->scope, release_space, held);
    if (p->request.cache) {
        double deadline = p->request.max_wait_ms > 0 ? began + p->request.max_wait_ms : INFINITY;
        held->entry = cache_acquire(p->request.cache, &key, sizeof key, deadline);
        if (!held->entry && clock_ms() >= deadline - 1e-3) {
            scope_fail(p->scope, TETHER_TIME_LIMIT, "/max_wait_ms",
                       "Another request is still preparing this map. Try again, or wait longer.");
        }
        held->space = held->entry ? cache_value(held->entry) : NULL;
    }
    *was_cached = held->space != NULL;
    if (!held->space) {
        held->space = space_build(p->scope, &p->budget, map, radius, tolerance);
        if (held->entry) {
            cache_publish(held->entry, held->space, space_bytes(held->space), space_free);
        }
    }
    return held->space;
}

const space *planner_space(planner *p, double wanted_tolerance, bool *was_cached) {
    const tether_map *base = p->map->base;
    const space *found = acquire_space(p, base ? base : p->map, wanted_tolerance, was_cached);
    return base ? space_with_obstacles(p->scope, &p->budget, found, p->map) : found;
}

static void draw_obstacles(planner *p) {
    const tether_request *r = &p->request;
    size_t vertices = shapes_vertex_count(r->obstacles, r->obstacle_count);
    if (vertices > MAX_OBSTACLE_VERTICES) {
        scope_fail(p->scope, TETHER_TOO_LARGE, "/obstacles",
                   "The obstacles have %zu vertices, but the planner's limit is %d. Simplify them, "
                   "or draw them into the map.",
                   vertices, MAX_OBSTACLE_VERTICES);
    }
    shape_loops solids = shapes_to_loops(p->scope, &p->map->frame, r->obstacles, r->obstacle_count,
                                         TETHER_INVALID_REQUEST);
    for (int32_t i = 0; i < solids.warnings.count; i++) {
        planner_warn(p, solids.warnings.items[i].code, solids.warnings.items[i].detail);
    }
    if (solids.loops.count > 0) {
        p->map = map_with_obstacles(p->scope, p->map, solids.loops);
    }
}

void planner_prepare(planner *p) {
    double began = clock_ms();
    draw_obstacles(p);
    p->space = planner_space(p, p->request.tolerance, &p->stats->map_cache_hit);
    if (p->map->base) { /* no later request could use its configurations; they would evict others */
        p->request.cache = NULL;
    }
    p->began_ms = clock_ms();
    p->stats->map_ms = p->began_ms - began;
    p->budget = budget_until(p->budget, planner_grace_deadline(p));
}
