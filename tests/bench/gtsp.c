/* Gives the tour solver a GTSPLIB instance (EUC_2D) for two seconds. The closed tour becomes a path
 * from a node of the smallest set back to that node, tried for each such node in turn. */
#include "bench.h"
#include "gtsp/lns.h"

#include <stdlib.h>
#include <string.h>

enum { TIME_LIMIT_MS = 2000, ROUNDS_PER_SET = 60 };

typedef struct instance {
    const char *path;
    int32_t node_count, set_count;
    double *costs;
    index_list *sets; /* from 1; the smallest is last */
} instance;

static char *after(char *text, const char *heading, const instance *in) {
    char *found = strstr(text, heading);
    if (!found) {
        give_up(in->path, "is not a GTSPLIB instance with EUC_2D coordinates");
    }
    return found + strlen(heading) + strspn(found + strlen(heading), " :");
}

static void read_costs(scope *s, instance *in, char *cursor) {
    int32_t n = in->node_count;
    vec *points = NEW(s, vec, n);
    for (int32_t i = 0; i < n; i++) {
        (void)strtol(cursor, &cursor, 10);
        points[i].x = strtod(cursor, &cursor);
        points[i].y = strtod(cursor, &cursor);
    }
    in->costs = NEW(s, double, n *n);
    for (int32_t pair = 0; pair < n * n; pair++) {
        in->costs[pair] = floor(vec_distance(points[pair / n], points[pair % n]) + 0.5);
    }
}

static void read_instance(scope *s, instance *in) {
    size_t length = 0;
    char *text = read_file(in->path, &length);
    scope_defer(s, free, text);
    after(text, "EUC_2D", in);
    in->node_count = (int32_t)strtol(after(text, "DIMENSION", in), NULL, 10);
    in->set_count = (int32_t)strtol(after(text, "GTSP_SETS", in), NULL, 10);
    read_costs(s, in, after(text, "NODE_COORD_SECTION", in));
    in->sets = NEW_ZEROED(s, index_list, in->set_count + 1);
    char *cursor = after(text, "GTSP_SET_SECTION", in);
    for (index_list *set = in->sets + 1; set <= in->sets + in->set_count; set++) {
        (void)strtol(cursor, &cursor, 10);
        for (long node = strtol(cursor, &cursor, 10); node > 0;
             node = strtol(cursor, &cursor, 10)) {
            PUSH(s, *set, (int32_t)node - 1);
        }
        if (set > in->sets + 1 && set->count > set[-1].count) {
            index_list smaller = set[-1];
            set[-1] = *set;
            *set = smaller;
        }
    }
}

static double cost_of(void *context, int32_t a, int32_t b) {
    const instance *in = context;
    return in->costs[a * in->node_count + b];
}

static const double *bounds_between_sets(scope *s, instance *in) {
    int32_t count = in->set_count + 1;
    double *bounds = NEW(s, double, count *count);
    for (int32_t pair = 0; pair < count * count; pair++) {
        const index_list *a = &in->sets[pair / count], *b = &in->sets[pair % count];
        bounds[pair] = INFINITY;
        for (int32_t i = 0; i < a->count * b->count; i++) {
            bounds[pair] =
                lesser(bounds[pair], cost_of(in, a->items[i / b->count], b->items[i % b->count]));
        }
    }
    return bounds;
}

static void run(scope *s, void *argument) {
    instance *in = argument;
    read_instance(s, in);
    double began = clock_ms(), best = INFINITY, found_ms = 0;
    budget b = {.scope = s, .deadline_ms = began + TIME_LIMIT_MS};
    index_list depots = in->sets[0] = in->sets[in->set_count];
    gtsp problem = {in->set_count + 1, in->sets, bounds_between_sets(s, in), cost_of, in, false};
    uint64_t random = 1;
    for (int32_t attempt = 0; depots.count > 0 && !budget_expired(&b); attempt++) {
        in->sets[0] = in->sets[in->set_count] =
            (index_list){depots.items + attempt % depots.count, 1, 1};
        tour t = tour_open(s, &problem);
        for (int32_t set = 1; set < in->set_count; set++) {
            tour_insert(&problem, &t, set, set, in->sets[set].items[0]);
        }
        gtsp_lns(&problem, &t, ROUNDS_PER_SET * in->set_count, &random, &b);
        found_ms = t.length < best ? clock_ms() - began : found_ms;
        best = lesser(best, t.length);
    }
    const char *slash = strrchr(in->path, '/');
    printf("%-20s %4d sets: length %8.0f, found after %5.0f ms\n", slash ? slash + 1 : in->path,
           in->set_count, best, found_ms);
}

void bench_gtsp(const char *path) {
    tether_error error;
    if (scope_run(run, &(instance){.path = path}, 0, &error) != TETHER_OK) {
        give_up(path, error.detail);
    }
}
