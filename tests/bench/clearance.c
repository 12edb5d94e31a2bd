/* What a preferred clearance adds to a plan. A search varies by more than that, so each leg of the
 * plan is timed as a reconfiguration, which has none. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>

enum { RUNS = 21, FLOOR_SIDE = 960, GOALS = 6 };

static tether_result *solved(const tether_map *map, const tether_request *request) {
    tether_result *result = NULL;
    tether_error error;
    if (tether_solve(map, request, &result, &error) != TETHER_OK) {
        give_up(error.field, error.detail);
    }
    return result;
}

/* Each leg counts with its best run. */
static double time_legs(const tether_map *map, tether_request request, const tether_result *plan,
                        double *length) {
    double total_ms = *length = 0;
    request.task = TETHER_TASK_TR;
    for (size_t i = 0; i < plan->leg_count; i++) {
        const tether_state *from = i > 0 ? plan->legs[i - 1]->end : plan->start;
        request.start = (tether_pose){TETHER_POSE_TETHER, .tether = from->tether};
        request.target = (tether_pose){TETHER_POSE_TETHER, .tether = plan->legs[i]->end->tether};
        double best_ms = INFINITY;
        for (int run = 0; run < RUNS; run++) {
            tether_result *leg = solved(map, &request);
            best_ms = fmin(best_ms, leg->stats->total_ms);
            *length += run == 0 ? leg->length : 0;
            tether_result_free(leg);
        }
        total_ms += best_ms;
    }
    return total_ms;
}

void print_clearance_header(void) {
    printf("\n%-34s %18s %18s %18s\n", "added by a clearance of", "2 radii", "4 radii",
           "1000 radii");
}

void print_clearance(const char *name, map_source source, tether_request request) {
    static const double RADII[] = {2, 4, 1000};
    if (request.robot_radius == 0) {
        return;
    }
    tether_map *map = source.build(source.context);
    request.cache = tether_cache_new((size_t)1 << 30);
    request.preferred_clearance = request.spacing = 0;
    tether_result *plan = solved(map, &request);
    double shortest = 0, length = 0, plain_ms = time_legs(map, request, plan, &shortest);
    printf("%-34s", name);
    for (size_t i = 0; i < sizeof RADII / sizeof *RADII; i++) {
        request.preferred_clearance = RADII[i] * request.robot_radius;
        double ms = time_legs(map, request, plan, &length) - plain_ms;
        printf(" %8.2f ms %5.1f%%", ms, 100 * (length / shortest - 1));
    }
    printf("\n");
    tether_result_free(plan);
    tether_cache_free(request.cache);
    tether_map_free(map);
}

static tether_map *build_floor(const void *cells) {
    return floor_map(cells, FLOOR_SIDE);
}

void bench_clearance(void) {
    uint64_t random = 1;
    int8_t *cells = floor_cells(&random, FLOOR_SIDE);
    tether_point goals[GOALS];
    tether_request r = TETHER_REQUEST_INIT;
    r.task = TETHER_TASK_TTSP;
    r.anchor = floor_point(cells, FLOOR_SIDE, &random, 8);
    r.tether_length = 90;
    r.robot_radius = 0.25;
    r.skip_unreachable = true;
    r.goals = goals;
    for (; r.goal_count < GOALS; r.goal_count++) {
        goals[r.goal_count] = floor_point(cells, FLOOR_SIDE, &random, 8);
    }
    print_clearance_header();
    print_clearance("floor, disc, ttsp of 6", (map_source){build_floor, cells}, r);
    free(cells);
}
