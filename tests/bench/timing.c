#include "bench.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_RUNS = 101, FEWEST_RUNS = 3, MS_PER_FIGURE = 150 };

typedef struct runs {
    double ms[MOST_RUNS], total;
    int count;
} runs;

static bool wants_more(const runs *r) {
    return r->count < FEWEST_RUNS || (r->count < MOST_RUNS && r->total < MS_PER_FIGURE);
}

static void note(runs *r, double ms) {
    r->total += r->ms[r->count++] = ms;
}

static int ascending(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, ascending);
    return count ? values[count / 2] : NAN;
}

/* Returns the time that the library took to prepare the map. */
static double solve(const tether_map *map, const tether_request *request, timing *t) {
    tether_result *result = NULL;
    tether_error error;
    if (tether_solve(map, request, &result, &error) != TETHER_OK) {
        give_up(error.field, error.detail);
    }
    t->length = result->length;
    t->lower_bound = result->lower_bound;
    t->optimal = result->optimal;
    double map_ms = result->stats->map_ms;
    tether_result_free(result);
    return map_ms;
}

static double time_plain_method(const tether_map *map, tether_request request, const timing *ours) {
    runs plain = {0};
    while (wants_more(&plain) && plain.total < 10 * MS_PER_FIGURE) {
        double began = clock_ms(), length = plain_method(map, &request);
        if (isnan(length)) {
            return NAN;
        }
        note(&plain, clock_ms() - began);
        if (ours->lower_bound > length * (1 + 1e-7) ||
            (ours->optimal && ours->length < length * (1 - 1e-7))) {
            give_up("the baseline", "found another length");
        }
    }
    return median(plain.ms, plain.count);
}

double time_preparation(map_source source, tether_request request) {
    runs prepare = {0};
    while (wants_more(&prepare)) {
        double began = clock_ms();
        tether_map *map = source.build(source.context);
        double built_ms = clock_ms() - began;
        note(&prepare, built_ms + solve(map, &request, &(timing){0}));
        tether_map_free(map);
    }
    return median(prepare.ms, prepare.count);
}

timing time_request(map_source source, tether_request request) {
    timing t = {0};
    runs prepare = {0}, cold = {0}, warm = {0};
    tether_map *map = NULL;
    do {
        tether_map_free(map);
        tether_cache_free(request.cache);
        request.cache = tether_cache_new((size_t)1 << 30);
        double began = clock_ms();
        map = source.build(source.context);
        double built_ms = clock_ms() - began;
        note(&prepare, built_ms + solve(map, &request, &t));
        note(&cold, clock_ms() - began);
    } while (wants_more(&cold));
    while (wants_more(&warm)) {
        double began = clock_ms();
        solve(map, &request, &t);
        note(&warm, clock_ms() - began);
    }
    t.map_ms = median(prepare.ms, prepare.count);
    t.cold_ms = median(cold.ms, cold.count);
    t.warm_ms = median(warm.ms, warm.count);
    t.plain_ms = time_plain_method(map, request, &t);
    tether_cache_free(request.cache);
    tether_map_free(map);
    return t;
}

void print_timing_header(const char *title) {
    printf("\n%-34s %9s %9s %9s %10s %12s %12s\n", title, "map ms", "cold ms", "warm ms",
           "plain ms", "length", "lower bound");
}

void print_timing(const char *name, timing t) {
    char plain[32] = "-", bound[32] = "optimal";
    if (!isnan(t.plain_ms)) {
        (void)snprintf(plain, sizeof plain, "%.3f", t.plain_ms);
    }
    if (!t.optimal) {
        (void)snprintf(bound, sizeof bound, "%.3f", t.lower_bound);
    }
    printf("%-34s %9.3f %9.3f %9.3f %10s %12.3f %12s\n", name, t.map_ms, t.cold_ms, t.warm_ms,
           plain, t.length, bound);
}
