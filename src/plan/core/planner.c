#include "plan/core/planner.h"

#include "base/cache.h"
#include "base/clock.h"
#include "plan/core/request.h"
#include "plan/output/result.h"

static const double GRACE_MS = 2000;

/* Sums of such lengths stay finite, and no path that fits in memory is longer. */
static const double LONGEST_CABLE = 1e16;

planner *planner_open(scope *s, const tether_map *map, const tether_request *request) {
    planner *p = NEW_ZEROED(s, planner, 1);
    p->scope = p->funnel.scope = s;
    p->map = map;
    p->request = request_read(s, map, request);
    p->budget = (budget){.scope = s,
                         .deadline_ms = INFINITY,
                         .cancelled = p->request.cancelled,
                         .context = p->request.context};
    p->limit = lesser(p->request.tether_length * map->frame.scale + ROUNDING, LONGEST_CABLE);
    p->snap = p->request.snap * map->frame.scale;
    result_open(p);
    return p;
}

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

void planner_prepare(planner *p) {
    double began = clock_ms(), scale = p->map->frame.scale;
    double radius = lesser(p->request.robot_radius * scale, LONGEST_CABLE);
    double tolerance = radius > 0 ? lesser(p->request.tolerance * scale, radius) : 0;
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
    p->stats->map_cache_hit = held->space != NULL;
    if (!held->space) {
        held->space = space_build(p->scope, &p->budget, p->map, radius, tolerance);
        if (held->entry) {
            cache_publish(held->entry, held->space, space_bytes(held->space), space_free);
        }
    }
    p->space = held->space;
    p->began_ms = clock_ms();
    p->stats->map_ms = p->began_ms - began;
    budget_set_deadline(&p->budget, planner_grace_deadline(p));
}

double planner_deadline(const planner *p, double share) {
    return p->never_list ? INFINITY : p->began_ms + share * p->request.time_limit_ms;
}

double planner_grace_deadline(const planner *p) {
    return planner_deadline(p, 1) + GRACE_MS;
}

void planner_out_of_time(const planner *p, scope *s) {
    scope_fail(s, TETHER_TIME_LIMIT, "/time_limit_ms",
               "No valid plan was found within the search's bounds and time_limit_ms of %g. Raise "
               "it, or send fewer goals.",
               p->request.time_limit_ms);
}

void planner_warn(planner *p, const char *code, const char *detail) {
    PUSH(p->output, p->warnings, (tether_warning){code, scope_format(p->output, "%s", detail)});
}

bool planner_admits(planner *p, lift state) {
    if (state.node == NONE) {
        return false;
    }
    double at_most =
        cover_distance(&p->configs.paths, state) + point_distance(p->anchor.at, p->home.at);
    if (at_most <= p->limit && p->request.allow_self_crossing) {
        return true;
    }
    lift cable = config_cable(&p->configs, state);
    return cover_distance(p->configs.cables, cable) <= p->limit &&
           (p->request.allow_self_crossing ||
            !cable_crosses_itself(&p->configs, &p->budget, cable));
}

double planner_shorten(planner *p, lift from, lift to) {
    p->stats->ups++;
    return funnel_shorten(&p->funnel, &p->configs.paths, from, to, NULL);
}
