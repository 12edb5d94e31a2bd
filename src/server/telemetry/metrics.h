/* Counts finished requests, and writes the counts in Prometheus's text format. */
#pragma once

#include "server/pool/pool.h"
#include "server/telemetry/log.h"
#include "json/syntax/problem.h"

#include <stdatomic.h>

typedef struct plan_facts {
    bool solved, is_plan, optimal, map_cache_hit;
    size_t goal_hits, goal_misses;
} plan_facts;

typedef struct finished_request {
    size_t route;              /* below the route_count of metrics_new() */
    const char *method, *path; /* the route's labels, as literals */
    int status;
    problem_code code;
    double seconds;
    plan_facts plan;
} finished_request;

/* Kept up to date by the HTTP transport. */
typedef struct traffic {
    size_t connections, slow_clients;
    atomic_size_t buffered_bytes;
} traffic;

typedef struct metrics metrics;

/* Release it with free(). */
metrics *metrics_new(size_t route_count);
void metrics_count(metrics *m, const finished_request *finished);
json_text metrics_write(const metrics *m, tether_cache *cache, pool *workers, logger *log,
                        const traffic *load);
