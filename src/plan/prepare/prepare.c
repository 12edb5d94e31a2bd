#include "plan/prepare/prepare.h"

#include "base/cache.h"
#include "base/clock.h"
#include "map/shapes/mask.h"
#include "map/shapes/polygons.h"
#include "plan/core/time_limit.h"
#include "plan/prepare/protected.h"
#include "plan/prepare/request_shapes.h"

#include <string.h>

/* All that a space, or a map with finer circles, depends on. It has no padding. */
typedef struct prepared_key {
    uint64_t kind, is_map, map;
    double radius, tolerance;
} prepared_key;

/* One of the two. It lasts as long as the planner, and longer if the cache takes it. */
typedef struct holding {
    cache_entry *entry;
    space *space;
    tether_map *map;
} holding;

static void release(void *resource) {
    holding *held = resource;
    if (held->entry) {
        if (held->space) { /* links may have been found since */
            cache_reweigh(held->entry, space_bytes(held->space));
        }
        cache_release(held->entry);
    } else if (held->space) {
        space_free(held->space);
    } else {
        tether_map_free(held->map);
    }
}

static prepared_key key_for(const planner *p, const tether_map *map, double tolerance) {
    prepared_key key = {.kind = CACHE_KEY_SPACE * 0x0101010101010101U, .map = map->serial};
    /* Adding zero turns -0 into 0, whose bytes differ. */
    key.radius = lesser(p->request.robot_radius * map->frame.scale, LONGEST_CABLE) + 0.0;
    key.tolerance = tolerance * map->frame.scale + 0.0;
    return key;
}

/* If it comes back empty, the caller is to build the value. */
static holding *hold(planner *p, prepared_key key) {
    holding *held = NEW_ZEROED(p->scope, holding, 1);
    scope_defer(p->scope, release, held);
    if (p->request.cache) {
        double wait = p->request.max_wait_ms, deadline = wait > 0 ? clock_ms() + wait : INFINITY;
        held->entry = cache_acquire(p->request.cache, &key, sizeof key, deadline);
        if (!held->entry && clock_ms() >= deadline - 1e-3) {
            scope_fail(p->scope, TETHER_TIME_LIMIT, "/max_wait_ms",
                       "Another request is still preparing this map. Try again, or wait longer.");
        }
        void *value = held->entry ? cache_value(held->entry) : NULL;
        held->space = key.is_map ? NULL : value;
        held->map = key.is_map ? value : NULL;
    }
    return held;
}

static const space *acquire_space(planner *p, const tether_map *map, double tolerance,
                                  bool *was_cached) {
    prepared_key key = key_for(p, map, tolerance);
    key.tolerance = lesser(key.tolerance, key.radius);
    holding *held = hold(p, key);
    *was_cached = held->space != NULL;
    if (!held->space) {
        held->space = space_build(p->scope, &p->budget, map, key.radius, key.tolerance);
        if (held->entry) {
            cache_publish(held->entry, held->space, space_bytes(held->space), space_free);
        }
    }
    return held->space;
}

/* An outline's request has no robot. */
static circle_tolerance tolerance_for_circles(const planner *p) {
    prepared_key key = key_for(p, p->map, p->request.tolerance);
    return p->request.task == TETHER_TASK_OUTLINE ? (circle_tolerance){0}
                                                  : (circle_tolerance){key.radius, key.tolerance};
}

static void destroy_map(void *map) {
    tether_map_free(map);
}

static const tether_map *acquire_finer_circles(planner *p) {
    prepared_key key = key_for(p, p->map, p->request.tolerance);
    key.is_map = true;
    holding *held = hold(p, key);
    if (!held->map) {
        held->map = polygons_with_finer_circles(p->scope, p->map, tolerance_for_circles(p));
        if (held->entry) {
            cache_publish(held->entry, held->map, held->map->info.bytes, destroy_map);
        }
    }
    return held->map;
}

static const space *space_of(planner *p, const tether_map *map, double tolerance,
                             bool *was_cached) {
    return map->base ? space_with_obstacles(p->scope, &p->budget,
                                            space_of(p, map->base, tolerance, was_cached), map)
                     : acquire_space(p, map, tolerance, was_cached);
}

const space *planner_space(planner *p, double wanted_tolerance, bool *was_cached) {
    return space_of(p, p->map, wanted_tolerance, was_cached);
}

static segment_list read_shapes(planner *p, const char *name, const tether_shape *shapes,
                                size_t count, segment_list *masks) {
    return request_shapes(p, name, shapes, count, tolerance_for_circles(p), masks);
}

typedef struct held_zones {
    cache_entry *entry;
    keep_out *zones;
} held_zones;

static void release_zones(void *resource) {
    held_zones *held = resource;
    if (held->entry && held->zones) {
        cache_reweigh(held->entry, keep_out_bytes(held->zones));
    }
    if (held->entry) {
        cache_release(held->entry);
    } else if (held->zones) {
        keep_out_free(held->zones);
    }
}

/* The key holds the zones in full. Its serials ensure that the map and the space which the value
 * refers to are the ones that this request holds. */
static const keep_out *acquire_zones(planner *p, segment_list loops, bool is_worth_keeping) {
    held_zones *held = NEW_ZEROED(p->scope, held_zones, 1);
    scope_defer(p->scope, release_zones, held);
    if (p->request.cache && is_worth_keeping) {
        const uint64_t head[] = {CACHE_KEY_ZONES * 0x0101010101010101U, p->map->serial,
                                 p->space->serial};
        static_assert(sizeof(segment) == 2 * sizeof(point) + sizeof(int32_t),
                      "a key has no padding");
        size_t length = sizeof head + (size_t)loops.count * sizeof(segment);
        char *key = NEW(p->scope, char, length);
        memcpy(key, head, sizeof head);
        memcpy(key + sizeof head, loops.items, length - sizeof head);
        held->entry = cache_acquire(p->request.cache, key, length, 0);
        held->zones = held->entry ? cache_value(held->entry) : NULL;
        scope_free(p->scope, key);
    }
    if (!held->zones) {
        held->zones = keep_out_build(p->scope, &p->budget, p->map, p->space, loops);
        if (held->entry) {
            cache_publish(held->entry, held->zones, keep_out_bytes(held->zones), keep_out_free);
        }
    }
    return held->zones;
}

/* Scans and local grids differ each time, and would only push maps out of the cache. */
static bool may_come_again(const tether_shape *shapes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (shapes[i].kind == TETHER_SHAPE_POINTS ||
            (shapes[i].kind == TETHER_SHAPE_GRID && !mask_is_reused(&shapes[i]))) {
            return false;
        }
    }
    return true;
}

/* Reused masks go in first, so that the map with them can be cached as one with zones is. Returns
 * that, or NULL. An outline has no space to prepare. */
static const keep_out *draw_obstacles(planner *p) {
    const tether_request *r = &p->request;
    bool keeps_masks = r->task != TETHER_TASK_OUTLINE;
    segment_list masks = {0};
    segment_list obstacles =
        read_shapes(p, "obstacles", r->obstacles, r->obstacle_count, keeps_masks ? &masks : NULL);
    segment_list protected_loops = {0}, protected_masks = {0};
    if (r->task != TETHER_TASK_OUTLINE && r->protected_count > 0) {
        protected_loops =
            read_shapes(p, "protected", r->protected_shapes, r->protected_count, &protected_masks);
    }
    APPEND(p->scope, obstacles, protected_loops);
    APPEND(p->scope, masks, protected_masks);
    APPEND(p->scope, protected_loops, protected_masks);
    if (polygons_need_finer_circles(p->map, tolerance_for_circles(p))) {
        p->map = acquire_finer_circles(p);
    }
    const keep_out *masked = NULL;
    if (masks.count > 0) {
        p->space = planner_space(p, r->tolerance, &p->stats->map_cache_hit);
        masked = acquire_zones(p, masks, true);
        p->map = masked->map;
    }
    if (obstacles.count > 0) {
        p->map = map_with_obstacles(p->scope, p->map, obstacles);
    }
    if (protected_loops.count > 0) {
        p->protected_corners = find_protected_corners(p->scope, p->map->mesh, &protected_loops);
        p->most_wrap.on_protected = p->wrap_on_legs.on_protected = false;
    }
    return masked;
}

void planner_prepare_map(planner *p) {
    draw_obstacles(p);
}

void planner_prepare(planner *p) {
    const tether_request *r = &p->request;
    double began = clock_ms();
    segment_list zones = read_shapes(p, "keep_out", r->keep_out, r->keep_out_count, NULL);
    const keep_out *masked = draw_obstacles(p);
    bool is_lasting = masked ? p->map == masked->map : !p->map->base;
    if (!masked) {
        p->space = planner_space(p, r->tolerance, &p->stats->map_cache_hit);
    } else {
        p->space = is_lasting ? masked->space
                              : space_with_obstacles(p->scope, &p->budget, masked->space, p->map);
    }
    if (zones.count > 0) {
        p->zones =
            acquire_zones(p, zones, is_lasting && may_come_again(r->keep_out, r->keep_out_count));
    }
    p->began_ms = clock_ms();
    p->stats->map_ms = p->began_ms - began;
    p->budget.deadline_ms = p->budget.last_ms = planner_grace_deadline(p);
}
