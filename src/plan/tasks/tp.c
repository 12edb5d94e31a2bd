#include "plan/tasks/tp.h"

#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/output/result.h"
#include "plan/search/tp_search.h"
#include "plan/state/goals.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

typedef struct tp_job {
    planner *planner;
    lift start;
    place goal;
    int32_t max_steps;
    tp_leg leg;
    bool is_late;
} tp_job;

static void search(void *argument) {
    tp_job *job = argument;
    planner *p = job->planner;
    goal_costs target = {.scope = p->scope, .place = job->goal, .focus = &job->start.at};
    double steps = lesser(job->max_steps, (double)scope_room(p->scope) / BYTES_PER_STEP);
    job->leg = tp_search(p, job->start, &target, (int32_t)steps);
    job->is_late = p->budget.expired && job->leg.end.node == NONE && job->leg.bound < INFINITY;
}

/* If the shortest cable neither serves nor proves a refusal, the search decides. So it gets a
 * number of steps whatever the time limit is. */
static void search_past_limit(tp_job *job) {
    planner *p = job->planner;
    const config_set *shortest = shortest_config(p, job->goal);
    if (shortest->unlisted_from <= p->limit &&
        !planner_admits(p, config_set_lift(p, shortest, 0))) {
        job->max_steps = TP_LEAST_STEPS;
        planner_run_phase(p, planner_grace_deadline(p), search, job);
        if (job->is_late) {
            planner_out_of_time(p, p->scope);
        }
    }
}

/* The leg without the zones is a bound, and as a rule also the answer. */
static void search_around_zones(void *argument) {
    tp_job *job = argument;
    planner *p = job->planner;
    tp_leg *leg = &job->leg;
    zoned_leg best = {{job->goal.at, NONE}, INFINITY, 0};
    if (leg->end.node != NONE) {
        best = zoned_leg_between(p, job->start, leg->end, p->limit, FIRST_LEG_STEPS, NULL);
    }
    if (best.length > leg->bound + LENGTH_NOISE) {
        zoned_leg other =
            zoned_leg_to_goal(p, job->start, job->goal, best.length - LENGTH_NOISE, GOAL_LEG_STEPS);
        best = other.end.node != NONE ? other : best;
        leg->bound = greater(leg->bound, other.bound);
    }
    leg->end = best.end;
}

void task_tp(planner *p) {
    tp_job job = {p, p->start, .max_steps = MAX_SEARCH_STEPS, .leg.end.node = NONE};
    tp_leg *leg = &job.leg;
    goal *g = snap_goals(p);
    if (g->problem == TETHER_REASON_NONE) {
        job.goal = g->place;
        planner_run_phase(p, planner_deadline(p, 1), search, &job);
    }
    if (job.is_late) {
        search_past_limit(&job);
    }
    if (p->zones && g->problem == TETHER_REASON_NONE) {
        planner_run_phase(p, planner_deadline(p, 1), search_around_zones, &job);
    }
    if (leg->end.node == NONE) {
        goal_settle(p, g, &(tolerance_trials){0}, leg->bound == INFINITY);
        if (g->problem != TETHER_REASON_NONE) {
            return;
        }
        leg->end = p->zones ? g->reached : config_set_lift(p, g->set, 0);
        leg->bound = leg->bound < INFINITY ? leg->bound : 0;
    }
    result_plan(p, job.start, &(leg_end){.state = leg->end, .goal = 0}, 1,
                greater(leg->bound, point_distance(job.start.at, g->place.at)));
}
