#include "bench.h"
#include "support/threads.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_GOALS = 500, FLOOR_SIDE = 960, THREAD_RUNS = 7 };

static tether_map *build_scene(const void *context) {
    return scene_map(context);
}

static tether_map *build_floor(const void *cells) {
    return floor_map(cells, FLOOR_SIDE);
}

static void time_task(const char *name, map_source source, tether_request r, tether_task task,
                      size_t goals) {
    static const char *const TASKS[] = {
        [TETHER_TASK_TP] = "tp", [TETHER_TASK_TMV] = "tmv", [TETHER_TASK_TTSP] = "ttsp"};
    char label[80];
    (void)snprintf(label, sizeof label, "%s, %s of %zu", name, TASKS[task], goals);
    r.task = task;
    r.goal_count = goals;
    print_timing(label, time_request(source, r));
}

static void time_tasks(const char *name, map_source source, tether_request r) {
    tether_request from_afar = r;
    from_afar.start = (tether_pose){.kind = TETHER_POSE_POINT, .position = r.goals[1]};
    time_task(name, source, from_afar, TETHER_TASK_TP, 1);
    time_task(name, source, r, TETHER_TASK_TMV, 6);
    time_task(name, source, r, TETHER_TASK_TTSP, 6);
}

static tether_request request_in(const scene *where, tether_point *goals, double cable,
                                 double radius) {
    uint64_t random = 7;
    tether_request r = TETHER_REQUEST_INIT;
    for (int i = 0; i < MOST_GOALS; i++) {
        goals[i] = scene_point(where, &random, 1.1 * radius);
    }
    r.anchor = (tether_point){12, 12};
    r.tether_length = cable;
    r.robot_radius = radius;
    r.goals = goals;
    return r;
}

/* The scene's square pillars, drawn round. */
static tether_map *round_map(const scene *where) {
    enum { MOST_PILLARS = 9, SIDES = 256 };
    static tether_point points[MOST_PILLARS][SIDES];
    tether_line rings[MOST_PILLARS];
    for (int i = 0; i < MOST_PILLARS; i++) {
        tether_point low = where->obstacles[i].corners[0];
        double radius = (where->obstacles[i].corners[2].x - low.x) / 2;
        for (int k = 0; k < SIDES; k++) {
            double angle = 2 * M_PI * k / SIDES;
            points[i][k] = (tether_point){low.x + radius * (1 + cos(angle)),
                                          low.y + radius * (1 + sin(angle))};
        }
        rings[i] = (tether_line){points[i], SIDES};
    }
    const tether_point room[] = {
        {0, 0}, {where->size, 0}, {where->size, where->size}, {0, where->size}};
    return tether_map_from_polygons((tether_line){room, 4}, rings, MOST_PILLARS, NULL, NULL);
}

/* Bounds skip so many pairs that it takes many goals in order, their states cached, and curved
 * obstacles for shortening to dominate. */
static void time_threads(const scene *where, tether_request r) {
    tether_map *map = round_map(where);
    r.task = TETHER_TASK_TMV;
    r.goal_count = 200;

    r.time_limit_ms = 60000;
    r.cache = tether_cache_new((size_t)1 << 30);
    r.parallel_for = spread_over_threads;
    double ms[2][THREAD_RUNS], share = 0;
    for (int run = 0; run < 2 * THREAD_RUNS; run++) {
        int threads = 1 + run % 2;
        tether_result *result = NULL;
        tether_error error;
        r.context = &threads;
        if (tether_solve(map, &r, &result, &error) != TETHER_OK) {
            give_up("threads", error.detail);
        }
        ms[run % 2][run / 2] = result->stats->total_ms;
        share = threads == 1 ? result->stats->ups_ms / result->stats->total_ms : share;
        tether_result_free(result);
    }
    double one = median(ms[0], THREAD_RUNS), two = median(ms[1], THREAD_RUNS);
    printf("\ntmv of %zu, %.0f%% shortening: %.1f ms on one thread, %.1f ms on two, %.2f times as "
           "fast\n",
           r.goal_count, 100 * share, one, two, one / two);
    tether_cache_free(r.cache);
    tether_map_free(map);
}

void bench_scenes(void) {
    uint64_t random = 1;
    tether_point goals[MOST_GOALS];
    scene blocks = scene_pillars(&random, 3, 5, 1), forest = scene_pillars(&random, 12, 1, 4);
    print_timing_header("generated scene");
    time_tasks("9 blocks", (map_source){build_scene, &blocks}, request_in(&blocks, goals, 60, 0));
    time_tasks("9 blocks, disc", (map_source){build_scene, &blocks},
               request_in(&blocks, goals, 45, 0.6));
    time_task("9 blocks, disc", (map_source){build_scene, &blocks},
              request_in(&blocks, goals, 45, 0.6), TETHER_TASK_TTSP, 12);
    time_tasks("144 pillars", (map_source){build_scene, &forest},
               request_in(&forest, goals, 200, 0));

    int8_t *cells = floor_cells(&random, FLOOR_SIDE);
    tether_request r = request_in(&blocks, goals, 60, 0.25);
    r.anchor = floor_point(cells, FLOOR_SIDE, &random, 8);
    r.skip_unreachable = true;
    r.tether_length = 90;
    for (int i = 0; i < MOST_GOALS; i++) {
        goals[i] = floor_point(cells, FLOOR_SIDE, &random, 8);
    }
    time_tasks("floor, disc", (map_source){build_floor, cells}, r);
    time_task("floor, disc", (map_source){build_floor, cells}, r, TETHER_TASK_TTSP, 100);
    time_task("floor, disc", (map_source){build_floor, cells}, r, TETHER_TASK_TTSP, MOST_GOALS);
    free(cells);

    scene_free(&blocks);
    scene_free(&forest);
}

void bench_replanning(void) {
    uint64_t random = 1;
    int8_t *cells = floor_cells(&random, FLOOR_SIDE);
    tether_point goal = floor_point(cells, FLOOR_SIDE, &random, 8);
    tether_request r = TETHER_REQUEST_INIT;
    r.anchor = floor_point(cells, FLOOR_SIDE, &random, 8);
    r.tether_length = 90;
    r.robot_radius = 0.25;
    r.goals = &goal;
    r.goal_count = 1;
    print_replanning_header();
    print_replanning("floor, disc", (map_source){build_floor, cells}, r);
    free(cells);
}

void bench_threads(void) {
    uint64_t random = 1;
    tether_point goals[MOST_GOALS];
    scene blocks = scene_pillars(&random, 3, 5, 1);
    time_threads(&blocks, request_in(&blocks, goals, 62, 0));
    scene_free(&blocks);
}
