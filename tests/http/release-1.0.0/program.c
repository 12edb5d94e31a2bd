/* A program written against the header of release 1.0.0, which lies beside it and never changes.
 * It prints the answer to each task. */
#include "tether.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const tether_point ROOM[] = {{0, 0}, {20, 0}, {20, 20}, {0, 20}};
static const tether_point BLOCK[] = {{8, 4}, {12, 4}, {12, 12}, {8, 12}};
static const tether_point GOALS[] = {{16, 7}, {4, 10}, {10, 7}, {19, 19}};
static const tether_point BELOW[] = {{4, 7}, {8, 4}, {12, 4}, {16, 7}};
static const tether_point THROUGH[] = {{4, 7}, {16, 7}};

static void print_result(const tether_result *r) {
    printf(" length %.4g", r->length);
    for (size_t i = 0; i < r->leg_count; i++) {
        printf(", goal %d with %.4g", (int)r->legs[i]->goal, r->legs[i]->end->paid_out);
    }
    for (size_t i = 0; i < r->skipped_count; i++) {
        printf(", %zu %s", r->skipped[i]->goal, tether_reason_name(r->skipped[i]->reason));
    }
    for (size_t i = 0; i < r->goal_count; i++) {
        printf(", %zu states from %.4g", r->goals[i]->count, r->goals[i]->states[0]->paid_out);
    }
    for (size_t i = 0; i < r->polygon_count; i++) {
        printf(", %zu holes", r->polygons[i].hole_count);
    }
    if (r->violation != TETHER_REASON_NONE) {
        printf(", %s at x %.4g", tether_reason_name(r->violation), r->violation_position.x);
    }
    for (size_t i = 0; i < r->warning_count; i++) {
        printf(", %s", r->warnings[i].code);
    }
}

/* The library must not take what follows the request for members of a longer one. */
static void solve(const tether_map *map, tether_request request, tether_task task, size_t goals) {
    struct {
        tether_request request;
        unsigned char after[256];
    } padded = {.request = request};
    memset(padded.after, 0x7f, sizeof padded.after);
    padded.request.task = task;
    padded.request.goal_count = goals;
    tether_result *result = NULL;
    tether_error error;
    printf("%s", tether_status_name(tether_solve(map, &padded.request, &result, &error)));
    if (result) {
        print_result(result);
    }
    printf("\n");
    tether_result_free(result);
}

int main(void) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    tether_map *map = tether_map_from_polygons((tether_line){ROOM, 4}, &(tether_line){BLOCK, 4}, 1,
                                               &options, NULL);
    if (!map) {
        return EXIT_FAILURE;
    }
    const tether_map_info *info = tether_map_describe(map);
    printf("%g wide, %zu warnings\n", info->max.x - info->min.x, info->warning_count);

    tether_request r = TETHER_REQUEST_INIT;
    r.anchor = BELOW[0];
    r.tether_length = 16;
    r.goals = GOALS;
    r.target = (tether_pose){.kind = TETHER_POSE_TETHER, .tether = {BELOW, 4}};
    r.path = (tether_line){THROUGH, 2};
    r.cache = tether_cache_new(1 << 24);
    solve(map, r, TETHER_TASK_TP, 1);
    solve(map, r, TETHER_TASK_TMV, 1);
    solve(map, r, TETHER_TASK_TMV, 4);
    solve(map, r, TETHER_TASK_TR, 0);
    solve(map, r, TETHER_TASK_CONFIGURATIONS, 1);
    solve(map, r, TETHER_TASK_CHECK, 0);
    solve(map, r, TETHER_TASK_OUTLINE, 0);
    r.skip_unreachable = true;
    r.finish = TETHER_FINISH_LAST_GOAL;
    solve(map, r, TETHER_TASK_TTSP, 3);
    r.start = (tether_pose){.kind = TETHER_POSE_POINT, .position = GOALS[1]};
    r.tether_length = 3.5;
    solve(map, r, TETHER_TASK_TMV, 2);
    solve(map, r, TETHER_TASK_REACH, 0);

    /* A refusal has no result, which such a program would not free. */
    r.start = (tether_pose){.kind = TETHER_POSE_TETHER, .tether = r.path};
    solve(map, r, TETHER_TASK_TP, 1);
    r.anchor = GOALS[2];
    solve(map, r, TETHER_TASK_TP, 1);
    tether_cache_free(r.cache);
    tether_map_free(map);
    return EXIT_SUCCESS;
}
