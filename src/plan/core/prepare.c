#include "plan/core/prepare.h"

#include "base/cache.h"
#include "base/clock.h"
#include "map/shapes.h"
#include "map/window.h"
#include "plan/core/window.h"

/* With their crossings and arcs, indices still fit in 31 bits. */
enum { MAX_OBSTACLE_VERTICES = 1 << 20 };

/* Of a space, or of a large map's window or whole. It has no padding. */
typedef struct prepared_key {
    uint64_t kind, map;
    double radius, tolerance; /* a negative radius stands for the map itself */
    box window;
} prepared_key;

/* Something prepared, which lasts as long as the planner, and longer if the cache takes it. */
typedef struct holding {
    cache_entry *entry;
    void *value;
    size_t (*weigh)(const void *);
    void (*destroy)(void *);
} holding;

static void release(void *resource) {
    holding *h = resource;
    if (h->entry) {
        if (h->value) { /* links may have been found since */
            cache_reweigh(h->entry, h->weigh(h->value));
        }
        cache_release(h->entry);
    } else if (h->value) {
        h->destroy(h->value);
    }
    *h = (holding){0};
}

/* Without a value, the caller is to fill it. */
static holding *hold(planner *p, prepared_key key, size_t (*weigh)(const void *),
                     void (*destroy)(void *)) {
    holding *h = NEW(p->scope, holding, 1);
    *h = (holding){.weigh = weigh, .destroy = destroy};
    scope_defer(p->scope, release, h);
    if (p->request.cache) {
        double wait = p->request.max_wait_ms, deadline = wait > 0 ? clock_ms() + wait : INFINITY;
        h->entry = cache_acquire(p->request.cache, &key, sizeof key, deadline);
        if (!h->entry && clock_ms() >= deadline - 1e-3) {
            scope_fail(p->scope, TETHER_TIME_LIMIT, "/max_wait_ms",
                       "Another request is still preparing this map. Try again, or wait longer.");
        }
        h->value = h->entry ? cache_value(h->entry) : NULL;
    }
    return h;
}

/* With NULL it gives up, so that others need not wait for this request to end. */
static void fill(holding *h, void *value) {
    h->value = value;
    if (!value) {
        release(h);
    } else if (h->entry) {
        cache_publish(h->entry, value, h->weigh(value), h->destroy);
    }
}

static prepared_key map_key(const tether_map *map, box window) {
    return (prepared_key){CACHE_KEY_SPACE * 0x0101010101010101U, map->serial, -1, 0, window};
}

static prepared_key space_key(const planner *p, const tether_map *map, double tolerance) {
    prepared_key key = map_key(map, (box){0});
    /* Adding zero turns -0 into 0, whose bytes differ. */
    key.radius = lesser(p->request.robot_radius * map->frame.scale, LONGEST_CABLE) + 0.0;
    key.tolerance = lesser(tolerance * map->frame.scale, key.radius) + 0.0;
    return key;
}

static size_t weigh_space(const void *prepared) {
    return space_bytes(prepared);
}

static size_t weigh_map(const void *map) {
    return tether_map_describe(map)->bytes;
}

static void destroy_map(void *map) {
    tether_map_free(map);
}

static const space *acquire_space(planner *p, const tether_map *map, double tolerance,
                                  bool *was_cached) {
    prepared_key key = space_key(p, map, tolerance);
    holding *h = hold(p, key, weigh_space, space_free);
    *was_cached = h->value != NULL;
    if (!h->value) {
        fill(h, space_build(p->scope, &p->budget, map, key.radius, key.tolerance));
    }
    return h->value;
}

static bool whole_is_prepared(const planner *p) {
    prepared_key key = space_key(p, p->map, p->request.tolerance);
    cache_entry *entry =
        p->request.cache ? cache_acquire(p->request.cache, &key, sizeof key, 0) : NULL;
    bool found = entry && cache_value(entry);
    if (entry) {
        cache_release(entry);
    }
    return found;
}

/* NULL if the whole would serve better. */
static const tether_map *acquire_window(planner *p) {
    box window = planner_window(p);
    holding *h = hold(p, map_key(p->map, window), weigh_map, destroy_map);
    if (!h->value) {
        fill(h, large_map_window(p->scope, p->map, window, h->entry != NULL));
    }
    return h->value;
}

static const tether_map *acquire_whole(planner *p) {
    holding *h = hold(p, map_key(p->map, (box){0}), weigh_map, destroy_map);
    if (!h->value) {
        fill(h, large_map_whole(p->scope, p->map));
    }
    return h->value;
}

static void choose_part_of_map(planner *p) {
    if (p->map->large) {
        bool may_use_window =
            p->use_window && *p->use_window && p->request.task != TETHER_TASK_OUTLINE;
        const tether_map *window =
            may_use_window && !whole_is_prepared(p) ? acquire_window(p) : NULL;
        p->map = window ? window : acquire_whole(p);
    }
    if (p->use_window) {
        *p->use_window = p->map->is_window;
    }
}

const space *planner_space(planner *p, double wanted_tolerance, bool *was_cached) {
    const tether_map *base = p->map->base;
    const space *found = acquire_space(p, base ? base : p->map, wanted_tolerance, was_cached);
    return base ? space_with_obstacles(p->scope, &p->budget, found, p->map) : found;
}

static segment_list read_obstacles(planner *p) {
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
    return solids.loops;
}

void planner_prepare_map(planner *p) {
    segment_list obstacles = read_obstacles(p);
    choose_part_of_map(p);
    if (obstacles.count > 0) {
        p->map = map_with_obstacles(p->scope, p->map, obstacles);
    }
}

void planner_prepare(planner *p) {
    double began = clock_ms();
    planner_prepare_map(p);
    p->space = planner_space(p, p->request.tolerance, &p->stats->map_cache_hit);
    p->began_ms = clock_ms();
    p->stats->map_ms = p->began_ms - began;
    p->budget = budget_until(p->budget, planner_grace_deadline(p));
}
