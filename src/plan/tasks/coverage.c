#include "plan/tasks/coverage.h"

#include "geometry/turning.h"
#include "plan/course/search.h"
#include "plan/output/polygons.h"
#include "plan/output/result.h"
#include "plan/report/report.h"
#include "plan/state/finish.h"
#include "plan/state/goals.h"
#include "plan/swaths/areas.h"

/* The tool's polygon cuts under this share off its circle, and so off what is covered already. */
static const double POLYGON_LOSS = 0.007;

static lift state_at_finish(planner *p) {
    if (!finishes_at_point(&p->request)) {
        return (lift){p->start.at, NONE};
    }
    goal finish = finish_goal(p);
    goal_settle(p, &finish, &(tolerance_trials){0}, false);
    return p->zones ? finish.reached : config_set_lift(p, finish.set, 0);
}

/* A line sweeps at most its length times the width, and a disc (Hotelling, 1939). */
static double lower_bound(const coverage_job *job) {
    planner *p = job->planner;
    double radius = job->tool.radius + (job->may_leave > 0 ? 0 : job->narrowest);
    double to_do = mesh_area(job->to_do), done = mesh_area(job->reachable) - to_do;
    double needed = to_do - job->may_leave - POLYGON_LOSS * done - M_PI * radius * radius;
    double direct = p->end.node != NONE ? planner_shorten(p, p->start, p->end)
                                        : point_distance(p->start.at, job->finish.at);
    return greater(needed / (2 * radius), direct);
}

/* A plan that covers too little may be shorter than the bound, and proves nothing. */
static void write_plan(const coverage_job *job, const attempt *best) {
    planner *p = job->planner;
    const coverage_plan *plan = &best->plan;
    int32_t count = plan->legs.count;
    lift *states = NEW(p->scope, lift, count);
    leg_end *ends = NEW(p->scope, leg_end, count);
    tour_record_read(&plan->ends, &p->configs.paths, plan->places, states);
    for (int32_t i = 0; i < count; i++) {
        ends[i] =
            (leg_end){states[i], NONE, plan->legs.items[i].line, plan->legs.items[i].is_working};
    }
    result_plan(p, p->start, ends, count, best->shortfall > 0 ? 0 : lower_bound(job));
    p->report->result.optimal &= best->shortfall == 0;
}

static double world_area(const planner *p, double area) {
    return planner_to_world(p, planner_to_world(p, area));
}

static double turning_of(tether_line path) {
    double turning = 0;
    for (size_t i = 2; i < path.count; i++) {
        const tether_point *at = &path.points[i];
        turning += angle_between((vec){at[-1].x - at[-2].x, at[-1].y - at[-2].y},
                                 (vec){at->x - at[-1].x, at->y - at[-1].y});
    }
    return turning;
}

static void write_coverage(const coverage_job *job, const attempt *best) {
    planner *p = job->planner;
    tether_coverage *c = NEW(p->report->memory, tether_coverage, 1);
    double reachable = mesh_area(job->reachable);
    *c = (tether_coverage){.region = world_area(p, greater(mesh_area(job->region), reachable)),
                           .reachable = world_area(p, reachable),
                           .covered = world_area(p, greater(reachable - mesh_area(best->left), 0)),
                           .turning = turning_of(p->report->result.path)};
    c->out_of_reach = mesh_polygons(p, job->out_of_reach, &c->out_of_reach_count);
    c->left = mesh_polygons(p, best->left, &c->left_count);
    p->report->result.coverage = c;
    if (best->shortfall > 0) {
        report_warn(p, "coverage_incomplete",
                    "The plan covers %.6g of what the tool can reach, which is short "
                    "of min_share. Raise time_limit_ms, or plan again with its "
                    "working legs as covered.",
                    c->covered / c->reachable);
    }
}

static void warn_of_crossings(planner *p) {
    if (!p->request.allow_self_crossing && p->report->result.start->self_crossing) {
        report_warn(p, "self_crossing_start",
                    "The start's cable crosses itself. It no longer does from the end of the "
                    "first leg on.");
    }
    if (!p->request.allow_self_crossing && p->report->result.end->self_crossing) {
        report_warn(p, "self_crossing_target",
                    "The finish's cable crosses itself, so it also does on the last leg.");
    }
}

void task_coverage(planner *p) {
    coverage_job *job = NEW(p->scope, coverage_job, 1);
    *job = (coverage_job){.planner = p, .finish = state_at_finish(p)};
    job->ways = ways_find(p);
    areas_prepare(job);
    attempt best = coverage_search(job);
    write_plan(job, &best);
    write_coverage(job, &best);
    warn_of_crossings(p);
}
