#include "server/handlers/routes.h"

#include "server/handlers/assets.h"
#include "server/handlers/maps.h"
#include "server/handlers/plan.h"

#include <assert.h>
#include <stdio.h>
#include <string.h>

static void handle_health(call *c) {
    json_writer w = {0};
    json_open(&w, NULL, '{');
    json_string(&w, "status", "ok");
    json_string(&w, "version", TETHER_VERSION);
    json_close(&w, '}');
    call_answer(c, 200, json_finish(&w));
}

static void handle_metrics(call *c) {
    const service *s = c->service;
    call_answer(c, 200, metrics_write(s->metrics, s->cache, s->pool, s->log, &s->traffic));
}

static void handle_file(call *c) {
    c->status = 200;
    c->file = asset_find(c->path);
}

/* "/" comes last, because it stands for every embedded file. */
const route routes[] = {
    {"POST", "/tp", handle_plan, EFFORT_QUICK, .task = TETHER_TASK_TP},
    {"POST", "/tr", handle_plan, EFFORT_QUICK, .task = TETHER_TASK_TR},
    {"POST", "/check", handle_plan, EFFORT_QUICK, .task = TETHER_TASK_CHECK},
    {"POST", "/tmv", handle_plan, EFFORT_LONG, .task = TETHER_TASK_TMV},
    {"POST", "/ttsp", handle_plan, EFFORT_LONG, .task = TETHER_TASK_TTSP},
    {"POST", "/coverage", handle_plan, EFFORT_LONG, .task = TETHER_TASK_COVERAGE},
    {"POST", "/configurations", handle_plan, EFFORT_LONG, .task = TETHER_TASK_CONFIGURATIONS},
    {"POST", "/reach", handle_plan, EFFORT_LONG, .task = TETHER_TASK_REACH},
    {"GET", "/maps", handle_list_maps, .effort = EFFORT_QUICK},
    {"POST", "/maps", handle_store_map, .effort = EFFORT_LONG},
    {"GET", MAP_PATH "{id}", handle_show_map, .effort = EFFORT_LONG},
    {"DELETE", MAP_PATH "{id}", handle_delete_map, .effort = EFFORT_LONG},
    {"GET", "/healthz", handle_health, .needs_no_token = true},
    {"GET", "/metrics", handle_metrics, .content_type = "text/plain; version=0.0.4; charset=utf-8"},
    {"GET", "/openapi.yaml", handle_file, .needs_no_token = false},
    {"GET", "/", handle_file, .needs_no_token = true},
};
static_assert(sizeof routes / sizeof *routes == ROUTE_COUNT, "set ROUTE_COUNT in routes.h");

static bool matches(const route *r, const char *path) {
    size_t fixed = strcspn(r->path, "{");
    if (r->path[fixed]) {
        return strncmp(r->path, path, fixed) == 0 && path[fixed] && !strchr(path + fixed, '/');
    }
    bool same = strcmp(r->path, path) == 0;
    return r->handle == handle_file ? (same || !r->path[1]) && asset_find(path) : same;
}

const route *route_find(const char *method, const char *path) {
    if (strcmp(method, "HEAD") == 0) {
        method = "GET";
    }
    for (const route *r = routes; r < routes + ROUTE_COUNT; r++) {
        if (strcmp(r->method, method) == 0 && matches(r, path)) {
            return r;
        }
    }
    return NULL;
}

void route_list_methods(const char *path, char methods[ALLOWED_METHODS_SIZE]) {
    static const char *const known[] = {"GET", "HEAD", "POST", "DELETE"};
    *methods = '\0';
    for (size_t i = 0; i < sizeof known / sizeof *known; i++) {
        size_t used = strlen(methods);
        if (route_find(known[i], path)) {
            (void)snprintf(methods + used, ALLOWED_METHODS_SIZE - used, "%s%s", used ? ", " : "",
                           known[i]);
        }
    }
}
