/* A map, then a task on it, then the answer fed back. FUZZ_PRINT=1 shows each input as a request.
 */
#include "scene.h"
#include "support.h"

#include <stdlib.h>

static const double slack = 1e-5;

static void require_no_fault(const tether_error *error) {
    if (error->status == TETHER_INTERNAL) {
        fuzz_fail(error->detail, __FILE__, __LINE__);
    }
    REQUIRE(error->status != TETHER_OUT_OF_MEMORY && error->status != TETHER_CANCELLED);
}

static tether_result *solve_or_fail(const tether_map *map, const tether_request *request) {
    tether_result *result = NULL;
    tether_error error;
    if (tether_solve(map, request, &result, &error) != TETHER_OK) {
        fuzz_fail(error.detail, __FILE__, __LINE__);
    }
    return result;
}

static tether_pose pose_of(const tether_state *state) {
    return (tether_pose){TETHER_POSE_TETHER, .tether = state->tether};
}

static void require_sound_plan(const tether_map *map, tether_request request,
                               const tether_result *plan) {
    REQUIRE(plan->lower_bound <= plan->length + slack);
    REQUIRE(!plan->optimal || plan->lower_bound >= plan->length - slack);
    REQUIRE(plan->max_paid_out <= request.tether_length + slack);

    for (size_t i = 0; i < plan->leg_count && !request.allow_self_crossing; i++) {
        REQUIRE(plan->legs[i]->goal == TETHER_NO_GOAL || !plan->legs[i]->end->self_crossing);
    }

    request.task = TETHER_TASK_CHECK;
    request.allow_self_crossing = true; /* a start or a target may cross; only goals may not */
    request.time_limit_ms = 10000;
    request.start = pose_of(plan->start);
    request.path = plan->path;
    tether_result *replay = solve_or_fail(map, &request);
    REQUIRE(replay->violation == TETHER_REASON_NONE);
    tether_result_free(replay);

    request.start = pose_of(plan->end);
    request.path = (tether_line){&plan->end->position, 1};
    tether_result_free(solve_or_fail(map, &request));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_scene scene;
    scene_read(&scene, data, size);
    if (getenv("FUZZ_PRINT")) {
        scene_print(&scene);
    }
    tether_error error;
    tether_result *result = NULL;
    tether_map *map = scene_map(&scene, &error);
    if (map && tether_solve(map, &scene.request, &result, &error) == TETHER_OK &&
        scene.request.task <= TETHER_TASK_TR) {
        require_sound_plan(map, scene.request, result);
    }
    require_no_fault(&error);
    tether_result_free(result);
    tether_map_free(map);
    return 0;
}
