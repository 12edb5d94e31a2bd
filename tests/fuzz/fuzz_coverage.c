/* A coverage of a lattice map, replayed with /check and then resumed. The first bytes choose the
 * tool, and the rest the scene. */
#include "scene.h"
#include "support.h"

#include <math.h>

enum { TOOL_BYTES = 4 };

static tether_result *cover_and_judge(const tether_map *map, tether_request request) {
    tether_error error;
    tether_result *plan = NULL, *replay = NULL;
    if (tether_solve(map, &request, &plan, &error) != TETHER_OK) {
        if (error.status == TETHER_INTERNAL || error.status == TETHER_TOO_LARGE) {
            fuzz_fail(error.detail, __FILE__, __LINE__);
        }
        tether_result_free(plan);
        return NULL;
    }
    const tether_coverage *areas = plan->coverage;
    REQUIRE(areas->covered >= 0 && areas->covered <= areas->reachable &&
            areas->reachable <= areas->region);
    REQUIRE(plan->lower_bound <= plan->length + 1e-5);
    REQUIRE(plan->max_paid_out <= fmax(request.tether_length, plan->start->paid_out) + 1e-5);
    for (size_t i = 0; i < plan->leg_count; i++) {
        REQUIRE(plan->legs[i]->end->paid_out <= request.tether_length);
        REQUIRE(request.allow_self_crossing || i + 1 == plan->leg_count ||
                !plan->legs[i]->end->self_crossing);
    }
    /* An anchor that was moved may take another side of an obstacle the next time. */
    request.anchor = plan->start->tether.points[0];
    request.task = TETHER_TASK_CHECK;
    request.allow_self_crossing = true;
    request.time_limit_ms = 10000;
    request.start = (tether_pose){TETHER_POSE_TETHER, .tether = plan->start->tether};
    request.path = plan->path;
    REQUIRE(tether_solve(map, &request, &replay, &error) == TETHER_OK);
    REQUIRE(replay->violation == TETHER_REASON_NONE);
    tether_result_free(replay);
    return plan;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size < TOOL_BYTES) {
        return 0;
    }
    fuzz_scene scene;
    scene_read(&scene, data + TOOL_BYTES, size - TOOL_BYTES);
    tether_request r = scene.request;
    double angle = data[1] * M_PI / 8;
    tether_shape region = {data[2] % 3 ? TETHER_SHAPE_RING : TETHER_SHAPE_CIRCLE, r.path,
                           r.goals[0], 3};
    angle = fmod(angle, 2 * M_PI);
    r.task = TETHER_TASK_COVERAGE;
    r.time_limit_ms = data[3] % 2 * 5;
    r.width = (const double[]){1, 2, 3, 2.5, 30}[data[0] % 5];
    r.overlap = data[0] / 5 % 3 == 2 ? r.width / 4 : 0;
    r.min_share = (const double[]){0.9, 0.5, 0.99, 0.9, 0.9, 0.01, 0.9, 1}[data[0] / 32];
    r.angle = data[1] < 64 ? &angle : NULL;
    r.region = &region;
    r.region_count = data[2] < 160;
    r.edge_passes = data[3] / 2 % 4 / 2 * 2;
    tether_map *map = scene_map(&scene, NULL);
    tether_result *plan = map ? cover_and_judge(map, r) : NULL;
    if (plan && data[3] >= 192) {
        r.covered = &plan->legs[0]->path;
        r.covered_count = 1;
        r.start = (tether_pose){TETHER_POSE_TETHER, .tether = plan->legs[0]->end->tether};
        tether_result_free(cover_and_judge(map, r));
    }
    tether_result_free(plan);
    tether_map_free(map);
    return 0;
}
