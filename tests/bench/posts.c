/* One cold request among scattered posts, where nearly all corners see each other. Each scene comes
 * in two sizes, ten times apart. */
#include "bench.h"

#include <stdlib.h>
#include <string.h>

enum { RUNS = 3, SIDE = 100 };

static const tether_point BOUNDARY[] = {{0, 0}, {SIDE, 0}, {SIDE, SIDE}, {0, SIDE}};
static const tether_point GOALS[] = {{99, 99}, {1, 99}, {99, 1}, {50, 1}};

static void measure(const char *name, int count, tether_request r, tether_status expected) {
    uint64_t random = 1;
    tether_shape *posts = calloc((size_t)count, sizeof *posts);
    if (!posts) {
        give_up(name, "out of memory");
    }
    for (int i = 0; i < count; i++) {
        posts[i] = (tether_shape){TETHER_SHAPE_CIRCLE, .radius = 0.05};
        posts[i].center.x = 2 + (SIDE - 4) * random_unit(&random);
        posts[i].center.y = 2 + (SIDE - 4) * random_unit(&random);
    }
    double ms[RUNS];
    for (int run = 0; run < RUNS; run++) {
        tether_error error;
        double began = clock_ms();
        tether_map *map =
            tether_map_from_shapes((tether_line){BOUNDARY, 4}, posts, (size_t)count, NULL, &error);
        if (!map || tether_solve(map, &r, NULL, &error) != expected) {
            give_up(name, error.detail);
        }
        ms[run] = clock_ms() - began;
        tether_map_free(map);
    }
    printf("%-34s %9d %9.1f\n", name, count, median(ms, RUNS));
    free(posts);
}

/* A short cable, and a goal behind a long wall in sight of many pillars. */
static void measure_yard(int rows) {
    enum { PER_ROW = 140 };
    size_t count = (size_t)rows * PER_ROW;
    tether_point(*squares)[4] = calloc(count, sizeof *squares);
    tether_line *rings = calloc(count + 1, sizeof *rings);
    if (!squares || !rings) {
        give_up("yard", "out of memory");
    }
    for (size_t i = 0; i < count; i++) {
        size_t row = i / PER_ROW;
        double x = 5 + 7 * (double)(i % PER_ROW), y = 500 + 4 * (double)row;
        const tether_point square[] = {{x, y}, {x + 1, y}, {x + 1, y + 1}, {x, y + 1}};
        rings[i] = (tether_line){memcpy(squares[i], square, sizeof square), 4};
    }
    const tether_point wall[] = {{100, 20}, {100.2, 20}, {100.2, 320}, {100, 320}};
    const tether_point boundary[] = {{0, 0}, {1000, 0}, {1000, 1000}, {0, 1000}};
    rings[count] = (tether_line){wall, 4};
    tether_request r = TETHER_REQUEST_INIT;
    r.task = TETHER_TASK_TP;
    r.anchor = (tether_point){95, 150};
    r.goals = &(tether_point){105, 150};
    r.goal_count = 1;
    r.tether_length = 20;
    r.robot_radius = 0.19;
    tether_error error;
    double began = clock_ms();
    tether_map *map =
        tether_map_from_polygons((tether_line){boundary, 4}, rings, count + 1, NULL, &error);
    if (!map || tether_solve(map, &r, NULL, &error) != TETHER_UNREACHABLE) {
        give_up("yard", error.detail);
    }
    printf("%-34s %9zu %9.1f\n", "/tp, disc, refused in a yard", count, clock_ms() - began);
    tether_map_free(map);
    free(rings);
    free(squares);
}

void bench_posts(void) {
    tether_request tour = TETHER_REQUEST_INIT;
    tour.task = TETHER_TASK_TTSP;
    tour.anchor = (tether_point){1, 1};
    tour.tether_length = 200;
    tour.goals = GOALS;
    tour.goal_count = 4;
    tour.time_limit_ms = 100;
    tether_request refusal = tour;
    refusal.task = TETHER_TASK_TP;
    refusal.goal_count = 1;
    refusal.tether_length = 20;
    refusal.robot_radius = 0.2;
    refusal.time_limit_ms = 1000;
    tether_request reach = refusal;
    reach.task = TETHER_TASK_REACH;
    reach.anchor = (tether_point){50, 50};
    reach.tether_length = 60;
    reach.robot_radius = 0.3;
    reach.snap = 1;
    printf("\n%-34s %9s %9s\n", "among posts", "posts", "cold ms");
    for (int times = 1; times <= 10; times *= 10) {
        measure("/ttsp, 4 goals, limit of 100 ms", 300 * times, tour, TETHER_OK);
        measure("/tp, disc, refused", 300 * times, refusal, TETHER_UNREACHABLE);
        measure_yard(12 * times);
        measure("/reach, disc", 60 * times, reach, TETHER_OK);
    }
}
