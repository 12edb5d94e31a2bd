#pragma once

#include "base/clock.h"
#include "support/scenes.h"

#include <stdio.h>

/* Ends the benchmark with a failure. */
_Noreturn void give_up(const char *what, const char *detail);

/* The whole file with a NUL after it, for free(). */
char *read_file(const char *path, size_t *length);

/* Makes the map anew, so that a cold run includes it. */
typedef struct map_source {
    tether_map *(*build)(const void *context);
    const void *context;
} map_source;

typedef struct timing {
    double map_ms;   /* from the map as given to ready for the radius */
    double cold_ms;  /* that and the request, with empty caches */
    double warm_ms;  /* the map and the goal sets cached */
    double plain_ms; /* the baseline, cold but for the map; NAN if it cannot list the states */
    double length, lower_bound;
    bool optimal;
} timing;

/* Medians of repeated runs on one thread. Gives up if the baseline finds another length. */
timing time_request(map_source source, tether_request request);
/* Its map_ms alone. */
double time_preparation(map_source source, tether_request request);
void print_timing_header(const char *title);
void print_timing(const char *name, timing t);

/* For a disc's /tp; prints nothing for a point's. */
void print_replanning_header(void);
void print_replanning(const char *name, map_source source, tether_request request);

/* For a disc; prints nothing for a point. */
void print_clearance_header(void);
void print_clearance(const char *name, map_source source, tether_request request);

void print_coverage_header(void);
void print_coverage(const char *name, map_source source, tether_request request);

/* The paper's plain method on the library's geometry: list every state, shorten every pair, and
 * choose by dynamic programming. NAN if that is out of reach. */
double plain_method(const tether_map *map, const tether_request *request);

double median(double *values, int count);

void bench_scenes(void);
void bench_scaling(void);
void bench_crowds(void);
void bench_posts(void);
void bench_threads(void);
void bench_replanning(void);
void bench_clearance(void);
void bench_coverage(void);
typedef enum { TIMING, REPLANNING, CLEARANCE, COVERAGE } case_table;
void bench_cases(const char *path, case_table table);
