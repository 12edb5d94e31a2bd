#include "plan/tasks/solve.h"

#include "base/clock.h"
#include "plan/core/prepare.h"
#include "plan/output/polygons.h"
#include "plan/state/snap.h"
#include "plan/tasks/check.h"
#include "plan/tasks/configurations.h"
#include "plan/tasks/reach.h"
#include "plan/tasks/tmv_ttsp.h"
#include "plan/tasks/tp.h"
#include "plan/tasks/tr.h"

#include <stdio.h>
#include <string.h>

typedef struct solve_job {
    const tether_map *map;
    const tether_request *request;
    bool never_list, refused;
    tether_result *result;
} solve_job;

static void run(scope *s, void *argument) {
    static void (*const TASKS[])(planner *) = {
        [TETHER_TASK_TP] = task_tp,
        [TETHER_TASK_TMV] = task_tour,
        [TETHER_TASK_TTSP] = task_tour,
        [TETHER_TASK_TR] = task_tr,
        [TETHER_TASK_CONFIGURATIONS] = task_configurations,
        [TETHER_TASK_CHECK] = task_check,
        [TETHER_TASK_REACH] = task_reach,
    };
    solve_job *job = argument;
    double began = clock_ms();
    planner *p = planner_open(s, job->map, job->request);
    p->never_list = job->never_list;
    if (p->request.task == TETHER_TASK_OUTLINE) {
        result_polygons(p, p->map->mesh);
    } else {
        planner_prepare(p);
        snap_anchor(p);
        TASKS[p->request.task](p);
    }
    tether_stats *stats = p->stats;
    stats->total_ms = clock_ms() - began;
    stats->solve_ms =
        greater(stats->total_ms - stats->map_ms - stats->configurations_ms - stats->ups_ms, 0);
    job->refused = planner_refuses(p);
    job->result = planner_close(p);
}

static void explain_refusal(const tether_request *request, const tether_result *result,
                            tether_error *error) {
    const tether_skipped *first = result->skipped[0];
    char why[160], others[120] = "";
    if (first->reason == TETHER_REASON_TETHER_TOO_SHORT) {
        (void)snprintf(
            why, sizeof why,
            "needs %.10g of cable, but tether_length is %.10g. Lengthen it or move the anchor",
            first->required_tether_length, request->tether_length);
    } else {
        (void)snprintf(why, sizeof why, "%s", describe_problem(first->reason));
    }
    if (request->task == TETHER_TASK_TP) {
        (void)snprintf(error->field, sizeof error->field, "/goal");
    } else {
        (void)snprintf(
            others, sizeof others,
            " %zu of %zu goals cannot be reached; on_unreachable \"skip\" leaves them out.",
            result->skipped_count, request->goal_count);
        if (result->skipped_count == 1) {
            (void)snprintf(error->field, sizeof error->field, "/goals/%zu", first->goal);
        }
    }
    const char *doubt = "";
    for (size_t i = 0; i < result->warning_count; i++) {
        if (strcmp(result->warnings[i].code, "ambiguous_point") == 0) {
            doubt =
                " A point is where obstacles touch; move it a little to choose its side of them.";
        }
    }
    (void)snprintf(error->detail, sizeof error->detail, "Goal %zu %s.%s%s", first->goal, why,
                   others, doubt);
    error->status = TETHER_UNREACHABLE;
}

tether_status plan_solve(const tether_map *map, const tether_request *request, bool never_list,
                         tether_result **result, tether_error *error) {
    solve_job job = {map, request, never_list, false, NULL};
    bool has_limit = request && request->size >= offsetof(tether_request, cache);
    tether_status status = scope_run(run, &job, has_limit ? request->memory_limit : 0, error);
    if (job.refused && request && error) {
        explain_refusal(request, job.result, error);
    }
    if (result) {
        *result = job.result;
    } else {
        tether_result_free(job.result);
    }
    return job.refused ? TETHER_UNREACHABLE : status;
}

tether_status tether_solve(const tether_map *map, const tether_request *request,
                           tether_result **result, tether_error *error) {
    return plan_solve(map, request, false, result, error);
}
