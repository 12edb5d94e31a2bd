/* tether_solve(): prepares the map, reads the states, and runs the request's task. */
#include "base/clock.h"
#include "plan/output/polygons.h"
#include "plan/output/unreachable.h"
#include "plan/prepare/prepare.h"
#include "plan/reach/reach.h"
#include "plan/report/report.h"
#include "plan/state/goals.h"
#include "plan/tasks/check.h"
#include "plan/tasks/configurations.h"
#include "plan/tasks/coverage.h"
#include "plan/tasks/cures.h"
#include "plan/tasks/states.h"
#include "plan/tasks/tmv_ttsp.h"
#include "plan/tasks/tp.h"
#include "plan/tasks/tr.h"

typedef struct solve_job {
    const tether_map *map;
    const tether_request *request;
    planner *planner;
    tether_error refusal;
    tether_result *result;
} solve_job;

/* A map in degrees is some 100,000 times too small, so a cable in metres is far longer than it. */
static void warn_of_degrees(planner *p) {
    tether_point min = p->map->info.min, max = p->map->info.max;
    double extent = hypot(max.x - min.x, max.y - min.y);
    double x = greater(-min.x, max.x), y = greater(-min.y, max.y);
    if (greater(x, y) <= 360 && lesser(x, y) <= 90 && extent < 0.5 &&
        p->request.tether_length > 100 * extent) {
        report_warn(
            p, "looks_like_degrees",
            "The map is tiny beside the cable, and fits longitude and latitude. All lengths must "
            "have one unit: give the map as GeoJSON, or project it and its points to metres.");
    }
}

static void task_reach(planner *p) {
    reach found = reach_find(p);
    p->report->result.unproven = found.unproven;
    p->report->result.polygons = mesh_polygons(p, found.mesh, &p->report->result.polygon_count);
}

static void run_prepared(scope *s __attribute__((unused)), void *argument) {
    static void (*const TASKS[])(planner *) = {
        [TETHER_TASK_TP] = task_tp,
        [TETHER_TASK_TMV] = task_tour,
        [TETHER_TASK_TTSP] = task_tour,
        [TETHER_TASK_TR] = task_tr,
        [TETHER_TASK_CONFIGURATIONS] = task_configurations,
        [TETHER_TASK_CHECK] = task_check,
        [TETHER_TASK_REACH] = task_reach,
        [TETHER_TASK_COVERAGE] = task_coverage,
    };
    planner *p = argument;
    states_read(p);
    TASKS[p->request.task](p);
    goals_blame_trap(p);
}

static void run_task(scope *s, void *argument) {
    const solve_job *job = argument;
    planner *p = job->planner;
    if (p->request.task == TETHER_TASK_OUTLINE) {
        planner_prepare_map(p);
        p->report->result.polygons =
            mesh_polygons(p, p->map->mesh, &p->report->result.polygon_count);
        return;
    }
    warn_of_degrees(p);
    planner_prepare(p);
    tether_error refusal = scope_try(s, run_prepared, p, REFUSALS);
    if (refusal.status != TETHER_OK) {
        scope_fail(s, refusal.status, refusal.field, "%s%s", refusal.detail,
                   find_cure(p, job->request, refusal.status));
    }
}

static void run(scope *s, void *argument) {
    solve_job *job = argument;
    double began = clock_ms();
    planner *p = job->planner = report_open(planner_open(s, job->map, job->request));
    unsigned explained = 1U << TETHER_UNREACHABLE | (p->request.explain_refusals ? REFUSALS : 0);
    job->refusal = scope_try(s, run_task, job, explained);
    tether_stats *stats = p->stats;
    stats->total_ms = clock_ms() - began;
    stats->solve_ms =
        greater(stats->total_ms - stats->map_ms - stats->configurations_ms - stats->ups_ms, 0);
    if (job->refusal.status == TETHER_OK && report_refuses(p)) {
        job->refusal = explain_unreachable(p);
    }
    job->result = report_close(p->report);
}

tether_status tether_solve(const tether_map *map, const tether_request *request,
                           tether_result **result, tether_error *error) {
    solve_job job = {.map = map, .request = request};
    bool has_limit = request && request->size >= offsetof(tether_request, cache);
    size_t limit = has_limit ? request->memory_limit : 0;
    tether_status status = scope_run(run, &job, limit, error);
    if (job.result && error) {
        *error = job.refusal;
    }
    if (result) {
        *result = job.result;
    } else {
        tether_result_free(job.result);
    }
    return job.result ? job.refusal.status : status;
}
