/* Time and peak memory from a map as given to ready for a disc, each in a process of its own. */
#include "bench.h"

#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { RUNS = 3 };

static double peak_megabytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

static void measure(bool is_grid, int side) {
    uint64_t random = 1;
    double before = peak_megabytes(), ms[RUNS], megabytes = 0;
    int8_t *cells = is_grid ? floor_cells(&random, side) : NULL;
    scene pillars = scene_pillars(&random, is_grid ? 0 : side, 2, 4);
    tether_request r = TETHER_REQUEST_INIT;
    r.task = TETHER_TASK_TR;
    r.anchor = is_grid ? floor_point(cells, side, &random, 8) : (tether_point){12, 12};
    r.robot_radius = 0.25;
    r.tether_length = 10;
    for (int run = 0; run < RUNS; run++) {
        tether_error error;
        double began = clock_ms();
        tether_map *map = is_grid ? floor_map(cells, side) : scene_map(&pillars);
        if (tether_solve(map, &r, NULL, &error) != TETHER_OK) {
            give_up("scaling", error.detail);
        }
        ms[run] = clock_ms() - began;
        megabytes = run == 0 ? peak_megabytes() - before : megabytes;
        tether_map_free(map);
    }
    printf("%10d %-23s %9.1f %9.1f\n", side * side, is_grid ? "cells" : "pillars", median(ms, RUNS),
           megabytes);
    scene_free(&pillars);
    free(cells);
}

void bench_scaling(void) {
    const int sides[2][3] = {{22, 70, 222}, {400, 1265, 4000}};
    printf("\n%-34s %9s %9s\n", "preparation", "ms", "peak MB");
    for (int i = 0; i < 6; i++) {
        pid_t child = fork();
        if (child == 0) {
            measure(i / 3, sides[i / 3][i % 3]);
            exit(EXIT_SUCCESS);
        }
        int status = 1;
        if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) {
            give_up("scaling", "a measurement failed");
        }
    }
}
