#include "plan/core/prepare.h"

#include "base/cache.h"
#include "base/clock.h"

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

const space *planner_space(planner *p, double wanted_tolerance, bool *was_cached) {
    double began = clock_ms(), scale = p->map->frame.scale;
    double radius = lesser(p->request.robot_radius * scale, LONGEST_CABLE);
    double tolerance = radius > 0 ? lesser(wanted_tolerance * scale, radius) : 0;
    struct {
        uint64_t kind, map;
        double radius, tolerance;
    } key = {CACHE_KEY_SPACE * 0x0101010101010101U, p->map->serial, radius + 0.0, tolerance + 0.0};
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
        held->space = space_build(p->scope, &p->budget, p->map, radius, tolerance);
        if (held->entry) {
            cache_publish(held->entry, held->space, space_bytes(held->space), space_free);
        }
    }
    return held->space;
}

void planner_prepare(planner *p) {
    double began = clock_ms();
    p->space = planner_space(p, p->request.tolerance, &p->stats->map_cache_hit);
    p->began_ms = clock_ms();
    p->stats->map_ms = p->began_ms - began;
    p->budget = budget_until(p->budget, planner_grace_deadline(p));
}
