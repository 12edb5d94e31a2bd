/* A map, then a task on it, then the answer fed back. FUZZ_PRINT=1 shows each input as a request.
 */
#include "scene.h"
#include "support.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static double snap_of(const tether_request *request) {
    double tolerance = request->tolerance < 0 ? request->robot_radius / 20 : request->tolerance;
    return request->snap < 0 ? tolerance : request->snap;
}

/* An anchor that was moved to where obstacles touch may take their other side the next time. */
static bool has_doubtful_anchor(const tether_request *request, const tether_result *plan) {
    tether_point at = plan->start->tether.points[0];
    bool is_ambiguous = false;
    for (size_t i = 0; i < plan->warning_count; i++) {
        is_ambiguous |= strcmp(plan->warnings[i].code, "ambiguous_point") == 0;
    }
    return is_ambiguous && (at.x != request->anchor.x || at.y != request->anchor.y);
}

static void require_rules_kept(const tether_request *request, const tether_result *plan) {
    for (size_t i = 0; i < plan->leg_count && request->wrap_limit >= 0; i++) {
        REQUIRE(plan->legs[i]->end->wrap <= request->wrap_limit + 1e-3);
    }
    for (size_t i = 0; i < plan->pose_count; i++) {
        const tether_waypoint *pose = plan->poses[i];
        REQUIRE(pose->wrap <= plan->max_wrap);
        REQUIRE(fabs(pose->twist) <=
                (request->twist_limit < 0 ? 1e4 : request->twist_limit) + slack);
        REQUIRE(i == 0 || fabs(remainder(plan->poses[i - 1]->yaw + pose->turn - pose->yaw,
                                         2 * M_PI)) < slack);
    }
}

static void require_sound_plan(const tether_map *map, tether_request request,
                               const tether_result *plan) {
    REQUIRE(plan->lower_bound <= plan->length + slack);
    REQUIRE(!plan->optimal || request.preferred_clearance > 0 ||
            plan->lower_bound >= plan->length - slack);
    REQUIRE(plan->start->paid_out <= request.tether_length + snap_of(&request) + slack);
    REQUIRE(plan->max_paid_out <= fmax(request.tether_length, plan->start->paid_out) + slack);

    for (size_t i = 0; i < plan->leg_count; i++) {
        REQUIRE(plan->legs[i]->end->paid_out <= request.tether_length);
        REQUIRE(request.allow_self_crossing || plan->legs[i]->goal == TETHER_NO_GOAL ||
                !plan->legs[i]->end->self_crossing);
    }

    require_rules_kept(&request, plan);
    if (has_doubtful_anchor(&request, plan)) {
        return;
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

/* Returns the plan, if there is one. */
static tether_result *solve_and_judge(const tether_map *map, tether_request request) {
    tether_error error;
    tether_result *result = NULL;
    tether_status status = tether_solve(map, &request, &result, &error);
    require_no_fault(&error);
    if (status == TETHER_OK && request.task <= TETHER_TASK_TR) {
        require_sound_plan(map, request, result);
        return result;
    }
    if (result && result->sufficient_snap > 0) {
        REQUIRE(result->sufficient_snap > snap_of(&request));
        request.snap = result->sufficient_snap;
        status = tether_solve(map, &request, NULL, &error);
        require_no_fault(&error);
        REQUIRE(status != TETHER_ANCHOR_BLOCKED && status != TETHER_START_BLOCKED &&
                status != TETHER_INVALID_TETHER);
    }
    tether_result_free(result);
    return NULL;
}

/* Goes on from a plan's end with too short a cable, and as a robot that may not fit its way. */
static void replan(const tether_map *map, tether_request request, const tether_state *end) {
    request.start = pose_of(end);
    request.snap = 1;
    tether_request overdrawn = request, wider = request;
    overdrawn.tether_length = fmax(end->paid_out - 0.3, 0);
    tether_result_free(solve_and_judge(map, overdrawn));
    wider.robot_radius += 0.51;
    tether_result_free(solve_and_judge(map, wider));
}

/* The scene's obstacles again, mirrored, as a request's rings, lines and circles: first solid, then
 * as keep-out zones, and then half of each. */
static void plan_among_obstacles(const tether_map *map, const fuzz_scene *scene) {
    tether_point points[SCENE_OBSTACLES][SCENE_POINTS];
    tether_shape shapes[SCENE_OBSTACLES];
    for (size_t i = 0; i < scene->obstacle_count; i++) {
        tether_line ring = scene->obstacles[i];
        for (size_t k = 0; k < ring.count; k++) {
            points[i][k] = (tether_point){ring.points[k].y, ring.points[k].x};
        }
        shapes[i] =
            (tether_shape){(tether_shape_kind)(i % 3), {points[i], ring.count}, points[i][0], 0.5};
    }
    tether_request request = scene->request;
    request.obstacles = shapes;
    const size_t all = scene->obstacle_count, solid[] = {all, 0, all / 2};
    for (int i = 0; i < 3; i++) {
        request.obstacle_count = solid[i];
        request.keep_out = shapes + solid[i];
        request.keep_out_count = all - solid[i];
        tether_result_free(solve_and_judge(map, request));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_scene scene;
    scene_read(&scene, data, size);
    if (getenv("FUZZ_PRINT")) {
        scene_print(&scene);
    }
    tether_error error;
    tether_map *map = scene_map(&scene, &error);
    require_no_fault(&error);
    tether_result *plan = map ? solve_and_judge(map, scene.request) : NULL;
    if (plan) {
        replan(map, scene.request, plan->end);
    }
    if (map && scene.obstacle_count > 0) {
        plan_among_obstacles(map, &scene);
    }
    tether_result_free(plan);
    tether_map_free(map);
    return 0;
}
