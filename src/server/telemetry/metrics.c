#include "server/telemetry/metrics.h"

#include "base/cache.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static const double bucket_seconds[] = {0.0001, 0.00025, 0.0005, 0.001, 0.0025, 0.005,
                                        0.01,   0.025,   0.05,   0.1,   0.25,   0.5,
                                        1,      2.5,     5,      10,    30,     60};

enum { BUCKET_COUNT = sizeof bucket_seconds / sizeof *bucket_seconds, MOST_OUTCOMES = 40 };

typedef struct outcome {
    int status;
    problem_code code;
    size_t count;
} outcome;

typedef struct route_counts {
    const char *method, *path;
    outcome outcomes[MOST_OUTCOMES]; /* in order of first appearance */
    size_t requests, no_slower_than[BUCKET_COUNT];
    double seconds;
    size_t plans[2]; /* by whether they are proven optimal */
} route_counts;

struct metrics {
    size_t map_hits, map_misses, goal_hits, goal_misses;
    time_t started;
    size_t route_count;
    route_counts routes[];
};

typedef struct page {
    char *bytes;
    size_t length;
} page;

/* More than all routes with all outcomes can fill. */
enum { PAGE_SIZE = 1 << 17 };

metrics *metrics_new(size_t route_count) {
    metrics *m = calloc(1, sizeof *m + route_count * sizeof *m->routes);
    if (m) {
        m->started = time(NULL);
        m->route_count = route_count;
    }
    return m;
}

void metrics_count(metrics *m, const finished_request *finished) {
    route_counts *counts = &m->routes[finished->route];
    counts->method = finished->method;
    counts->path = finished->path;
    outcome *o = counts->outcomes;
    while (o->count && (o->status != finished->status || o->code != finished->code) &&
           o + 1 < counts->outcomes + MOST_OUTCOMES) {
        o++;
    }
    *o = (outcome){finished->status, finished->code, o->count + 1};
    counts->requests++;
    counts->seconds += finished->seconds;
    for (size_t i = 0; i < BUCKET_COUNT; i++) {
        counts->no_slower_than[i] += finished->seconds <= bucket_seconds[i];
    }
    const plan_facts *plan = &finished->plan;
    counts->plans[plan->optimal] += plan->is_plan;
    m->map_hits += plan->map_cache_hit;
    m->map_misses += plan->solved && !plan->map_cache_hit;
    m->goal_hits += plan->goal_hits;
    m->goal_misses += plan->goal_misses;
}

__attribute__((format(printf, 2, 3))) static void print(page *p, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t room = PAGE_SIZE - p->length;
    size_t length = (size_t)vsnprintf(p->bytes + p->length, room, format, arguments);
    va_end(arguments);
    p->length += length < room ? length : 0;
}

static void declare(page *p, const char *name, const char *type, const char *help) {
    print(p, "# HELP tetherd_%s %s\n# TYPE tetherd_%s %s\n", name, help, name, type);
}

static void print_one(page *p, const char *name, const char *type, const char *help, size_t value) {
    declare(p, name, type, help);
    print(p, "tetherd_%s %zu\n", name, value);
}

static void print_outcomes(page *p, const route_counts *counts, const char *labels) {
    for (size_t i = 0; i < MOST_OUTCOMES && counts->outcomes[i].count; i++) {
        const outcome *o = &counts->outcomes[i];
        print(p, "tetherd_requests_total{%s,status=\"%d\",code=\"%s\"} %zu\n", labels, o->status,
              problem_name(o->code), o->count);
    }
}

static void print_latency(page *p, const route_counts *counts, const char *labels) {
    static const char name[] = "tetherd_request_duration_seconds";
    for (size_t i = 0; i < BUCKET_COUNT; i++) {
        print(p, "%s_bucket{%s,le=\"%g\"} %zu\n", name, labels, bucket_seconds[i],
              counts->no_slower_than[i]);
    }
    print(p, "%s_bucket{%s,le=\"+Inf\"} %zu\n", name, labels, counts->requests);
    print(p, "%s_sum{%s} %.6f\n", name, labels, counts->seconds);
    print(p, "%s_count{%s} %zu\n", name, labels, counts->requests);
}

static void print_plans(page *p, const route_counts *counts, const char *labels) {
    if (counts->plans[false] + counts->plans[true] > 0) {
        print(p, "tetherd_plans_total{%s,optimal=\"true\"} %zu\n", labels, counts->plans[true]);
        print(p, "tetherd_plans_total{%s,optimal=\"false\"} %zu\n", labels, counts->plans[false]);
    }
}

static void print_each_route(page *p, const metrics *m,
                             void (*print_route)(page *, const route_counts *, const char *)) {
    for (const route_counts *r = m->routes; r < m->routes + m->route_count; r++) {
        if (r->requests > 0) {
            char labels[64];
            (void)snprintf(labels, sizeof labels, "method=\"%s\",route=\"%s\"", r->method, r->path);
            print_route(p, r, labels);
        }
    }
}

static void print_pair(page *p, const char *name, const char *const labels[2], size_t first,
                       size_t second) {
    print(p, "tetherd_%s{%s} %zu\ntetherd_%s{%s} %zu\n", name, labels[0], first, name, labels[1],
          second);
}

static void print_cache(page *p, const metrics *m, tether_cache *cache) {
    static const char *const kinds[] = {"kind=\"map\"", "kind=\"goal\""};
    declare(p, "cache_hits_total", "counter", "Prepared maps and goals' states found cached.");
    print_pair(p, "cache_hits_total", kinds, m->map_hits, m->goal_hits);
    declare(p, "cache_misses_total", "counter", "Prepared maps and goals' states built anew.");
    print_pair(p, "cache_misses_total", kinds, m->map_misses, m->goal_misses);
    cache_usage usage = cache_measure(cache);
    print_one(p, "cache_bytes", "gauge", "Memory in the cache.", usage.bytes);
    print_one(p, "cache_limit_bytes", "gauge", "The cache's budget.", usage.budget);
    print_one(p, "cache_entries", "gauge", "Values in the cache.", usage.entries);
    print_one(p, "cache_evictions_total", "counter", "Values dropped for room.", usage.evictions);
}

static void print_load(page *p, pool *workers, const traffic *load) {
    static const char *const lanes[] = {"lane=\"quick\"", "lane=\"long\""};
    lane_load quick = pool_load(workers, LANE_QUICK);
    lane_load slow = pool_load(workers, LANE_LONG);
    declare(p, "queue_waiting", "gauge", "Requests waiting for a thread.");
    print_pair(p, "queue_waiting", lanes, quick.waiting, slow.waiting);
    declare(p, "queue_running", "gauge", "Requests on a thread.");
    print_pair(p, "queue_running", lanes, quick.running, slow.running);
    print_one(p, "connections", "gauge", "Open connections.", load->connections);
    print_one(p, "slow_clients_total", "counter", "Connections dropped in mid-request.",
              load->slow_clients);
    print_one(p, "buffered_bytes", "gauge", "Large bodies and answers in transit.",
              load->buffered_bytes);
}

/* Not libuv's version, whose raw close() makes ThreadSanitizer see races on the descriptor. */
static size_t resident_bytes(void) {
    char sizes[128] = ""; /* in pages: total, resident, ... */
    int fd = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    bool known = fd >= 0 && read(fd, sizes, sizeof sizes - 1) > 0;
    if (fd >= 0) {
        close(fd);
    }
    return known ? strtoull(sizes + strcspn(sizes, " "), NULL, 10) * (size_t)getpagesize() : 0;
}

json_text metrics_write(const metrics *m, tether_cache *cache, pool *workers, logger *log,
                        const traffic *load) {
    page p = {.bytes = malloc(PAGE_SIZE)};
    if (!p.bytes) {
        return (json_text){0};
    }
    declare(&p, "requests_total", "counter", "Requests, by outcome.");
    print_each_route(&p, m, print_outcomes);
    declare(&p, "request_duration_seconds", "histogram", "From the headers to the last byte sent.");
    print_each_route(&p, m, print_latency);
    declare(&p, "plans_total", "counter", "Plans, by whether they are proven optimal.");
    print_each_route(&p, m, print_plans);
    print_cache(&p, m, cache);
    print_load(&p, workers, load);
    print_one(&p, "log_lines_dropped_total", "counter", "Log lines lost.", log_dropped(log));
    print_one(&p, "resident_memory_bytes", "gauge", "The process's memory.", resident_bytes());
    print_one(&p, "start_time_seconds", "gauge", "Unix time of the start.", (size_t)m->started);
    declare(&p, "build_info", "gauge", "The version, as a label.");
    print(&p, "tetherd_build_info{version=\"%s\"} 1\n", TETHER_VERSION);
    return (json_text){p.bytes, p.length};
}
