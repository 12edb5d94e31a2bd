#include "support/plans.h"

#include "plan/gcp/config_cache.h"
#include "support/clock.h"

#include <string.h>

typedef struct scoped_call {
    void (*body)(scope *, uint64_t *);
    uint64_t random;
} scoped_call;

static void call_body(scope *s, void *argument) {
    scoped_call *call = argument;
    call->body(s, &call->random);
}

void run_scoped(void (*body)(scope *, uint64_t *), int seed) {
    tether_error error;
    scoped_call call = {body, scramble((uint64_t)seed + 1)};
    ck_assert_msg(scope_run(call_body, &call, 0, &error) == TETHER_OK, "%s", error.detail);
}

static void release_scene(void *made) {
    scene_free(made);
}

static void release_map(void *map) {
    tether_map_free(map);
}

static void release_result(void *result) {
    tether_result_free(result);
}

const scene *keep_scene(scope *s, scene made) {
    scene *kept = scope_copy(s, &made, 1, sizeof made);
    scope_defer(s, release_scene, kept);
    return kept;
}

const tether_map *keep_map(scope *s, tether_map *map) {
    ck_assert_ptr_nonnull(map);
    scope_defer(s, release_map, map);
    return map;
}

static void release_cache(void *cache) {
    tether_cache_free(cache);
}

tether_cache *keep_cache(scope *s, size_t budget_bytes) {
    tether_cache *cache = tether_cache_new(budget_bytes);
    scope_defer(s, release_cache, cache);
    return cache;
}

const tether_map *room_with(scope *s, const tether_line *obstacles, size_t count) {
    return keep_map(s, tether_map_from_polygons(LINE({0, 0}, {30, 0}, {30, 30}, {0, 30}), obstacles,
                                                count, NULL, NULL));
}

tether_request request_for(tether_task task, tether_point anchor, double tether_length) {
    tether_request request = TETHER_REQUEST_INIT;
    request.task = task;
    request.anchor = anchor;
    request.tether_length = tether_length;
    request.time_limit_ms = 60000;
    return request;
}

tether_pose pose_on(tether_line tether) {
    return (tether_pose){.kind = TETHER_POSE_TETHER, .tether = tether};
}

const tether_result *try_solve(scope *s, const tether_map *map, const tether_request *request,
                               tether_error *error) {
    tether_result *result = NULL;
    tether_status status = tether_solve(map, request, &result, error);
    scope_defer(s, release_result, result);
    ck_assert_int_eq(status, error->status);
    return result;
}

const tether_result *must_solve(scope *s, const tether_map *map, const tether_request *request) {
    tether_error error;
    const tether_result *result = try_solve(s, map, request, &error);
    ck_assert_msg(error.status == TETHER_OK, "%s", error.detail);
    return result;
}

static _Thread_local bool never_lists;

/* The linker sends the planner's calls of these two here. */
// NOLINTBEGIN(bugprone-reserved-identifier)
int32_t __real_gcp_cap(const planner *p, int32_t count, int32_t most);
void __real_gcp_for_goals(planner *p, goal *goals, int32_t count, gcp_options options);

int32_t __wrap_gcp_cap(const planner *p, int32_t count, int32_t most) {
    return never_lists ? 0 : __real_gcp_cap(p, count, most);
}

void __wrap_gcp_for_goals(planner *p, goal *goals, int32_t count, gcp_options options) {
    options.pool = never_lists && options.pool > 1 ? 1 : options.pool;
    __real_gcp_for_goals(p, goals, count, options);
}
// NOLINTEND(bugprone-reserved-identifier)

const tether_result *solve_unlisted(scope *s, const tether_map *map,
                                    const tether_request *request) {
    tether_result *result = NULL;
    tether_error error;
    if (!clock_is_stopped()) {
        clock_jump_after(0, 0);
    }
    never_lists = true;
    tether_status status = tether_solve(map, request, &result, &error);
    never_lists = false;
    clock_restore();
    ck_assert_msg(status == TETHER_OK, "%s", error.detail);
    scope_defer(s, release_result, result);
    return result;
}

bool has_warning(const tether_result *result, const char *code) {
    for (size_t i = 0; result && i < result->warning_count; i++) {
        if (strcmp(result->warnings[i].code, code) == 0) {
            return true;
        }
    }
    return false;
}

void assert_same_line(tether_line a, tether_line b) {
    ck_assert_uint_eq(a.count, b.count);
    if (a.count > 0) {
        ck_assert_mem_eq(a.points, b.points, a.count * sizeof *a.points);
    }
}

void assert_sound_plan(const scene *where, const tether_request *request,
                       const tether_result *plan) {
    double noise = 1e-7 * where->size, total = 0;
    tether_point at = plan->start->position;
    for (size_t i = 0; i < plan->leg_count; i++) {
        const tether_leg *leg = plan->legs[i];
        ck_assert_double_le(separation(at, leg->path.points[0]), noise);
        for (size_t k = 1; k < leg->path.count; at = leg->path.points[k++]) {
            double clearance = scene_clearance(where, at, leg->path.points[k]);
            ck_assert_double_ge(clearance,
                                request->robot_radius > 0 ? request->robot_radius : -noise);
            total += separation(at, leg->path.points[k]);
        }
        ck_assert_double_le(separation(at, leg->end->position), noise);
        if (leg->goal != TETHER_NO_GOAL) {
            ck_assert_double_le(separation(at, request->goals[leg->goal]),
                                noise + request->robot_radius / 20);
            ck_assert(request->allow_self_crossing || !leg->end->self_crossing);
        }
    }
    ck_assert_double_eq_tol(total, plan->length, noise);
    ck_assert_double_le(plan->max_paid_out, request->tether_length);
    ck_assert(plan->optimal ? plan->lower_bound == plan->length : plan->lower_bound < plan->length);
}
