/* Coverages on one thread, each in a process of its own for its peak memory. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

void print_coverage_header(void) {
    printf("\n%-34s %9s %7s %9s %9s %9s %7s %7s\n", "coverage", "area", "share", "length",
           "by area", "turning", "ms", "peak MB");
}

static void measure(const char *name, map_source source, const tether_request *request) {
    tether_map *map = source.build(source.context);
    tether_result *plan = NULL;
    tether_error error;
    if (tether_solve(map, request, &plan, &error) != TETHER_OK) {
        give_up(name, error.detail);
    }
    const tether_coverage *c = plan->coverage;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    printf("%-34s %9.1f %7.4f %9.1f %9.3f %9.0f %7.0f %7.0f\n", name, c->reachable,
           c->covered / c->reachable, plan->length, plan->length * request->width / c->reachable,
           c->turning, plan->stats->total_ms - plan->stats->map_ms, (double)usage.ru_maxrss / 1024);
    tether_result_free(plan);
    tether_map_free(map);
}

void print_coverage(const char *name, map_source source, tether_request request) {
    pid_t child = fork();
    if (child == 0) {
        measure(name, source, &request);
        exit(EXIT_SUCCESS);
    }
    int status = 1;
    if (child < 0 || waitpid(child, &status, 0) < 0 || status != 0) {
        give_up(name, "the measurement failed");
    }
}

typedef struct floor_plan {
    const int8_t *cells;
    int side;
} floor_plan;

static tether_map *build_floor(const void *context) {
    const floor_plan *f = context;
    return floor_map(f->cells, f->side);
}

/* Ten times the area gets ten times the time, and should get as good a plan. */
void bench_coverage(void) {
    const int sides[] = {400, 1265};
    print_coverage_header();
    for (int i = 0; i < 2; i++) {
        uint64_t random = 1;
        int8_t *cells = floor_cells(&random, sides[i]);
        tether_request r = TETHER_REQUEST_INIT;
        r.task = TETHER_TASK_COVERAGE;
        r.anchor = floor_point(cells, sides[i], &random, 8);
        r.tether_length = sides[i] * 0.15;
        r.robot_radius = 0.25;
        r.width = 0.5;
        r.min_share = 0.98;
        r.time_limit_ms = 1000 * pow(10, i);
        print_coverage(i == 0 ? "furnished floor, 1 s" : "ten times the area, 10 s",
                       (map_source){build_floor, &(floor_plan){cells, sides[i]}}, r);
        free(cells);
    }
}
