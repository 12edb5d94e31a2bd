#include "bench.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/state/goals.h"
#include "plan/state/points/anchor.h"
#include "plan/state/pose.h"

enum { MOST_STATES = 4096, MOST_UNORDERED_GOALS = 12 };
static const double MOST_PAIRS = 2e6;

typedef struct plain_job {
    const tether_map *map;
    const tether_request *request;
    double length;

    planner *planner;
    lift start, end; /* the end has no node if it is anywhere */
    ARRAY(lift) states;
    index_list goal_of;
    int32_t *firsts;
} plain_job;

static double to_end(plain_job *j, lift from) {
    return j->end.node == NONE ? 0 : planner_shorten(j->planner, from, j->end);
}

static double in_order(scope *s, plain_job *j, int32_t goals) {
    const lift *states = j->states.items;
    double *best = NEW(s, double, j->states.count), least = INFINITY;
    for (int32_t to = 0; to < j->states.count; to++) {
        int32_t g = j->goal_of.items[to];
        best[to] = g == 0 ? planner_shorten(j->planner, j->start, states[to]) : INFINITY;
        for (int32_t from = g ? j->firsts[g - 1] : 0; from < j->firsts[g]; from++) {
            best[to] = lesser(best[to],
                              best[from] + planner_shorten(j->planner, states[from], states[to]));
        }
        least = g == goals - 1 ? lesser(least, best[to] + to_end(j, states[to])) : least;
    }
    return least;
}

static double in_best_order(scope *s, plain_job *j, int32_t goals) {
    int32_t n = j->states.count, everything = (1 << goals) - 1;
    double *costs = NEW_ZEROED(s, double, n *n), *best = NEW(s, double, n << goals),
           least = INFINITY;
    for (int32_t a = 0; a < n; a++) {
        for (int32_t b = 0; b < j->firsts[j->goal_of.items[a]]; b++) {
            costs[a * n + b] = costs[b * n + a] =
                planner_shorten(j->planner, j->states.items[a], j->states.items[b]);
        }
    }
    for (int32_t visited = 0; visited <= everything; visited++) {
        for (int32_t to = 0; to < n; to++) {
            int32_t before = visited ^ 1 << j->goal_of.items[to];
            double cost =
                before == 0 ? planner_shorten(j->planner, j->start, j->states.items[to]) : INFINITY;
            for (int32_t from = 0; before > 0 && before < visited && from < n; from++) {
                cost = lesser(cost, best[before * n + from] + costs[to * n + from]);
            }
            best[visited * n + to] = cost;
            least = visited == everything ? lesser(least, cost + to_end(j, j->states.items[to]))
                                          : least;
        }
    }
    return least;
}

static void run(scope *s, void *argument) {
    plain_job *j = argument;
    planner *p = j->planner = report_open(planner_open(s, j->map, j->request));
    planner_prepare(p);
    p->request.cache = NULL;
    anchor_place(p);
    j->start = pose_start(p, &p->request.start, "/start");
    tether_finish finish =
        p->request.task == TETHER_TASK_TP ? TETHER_FINISH_LAST_GOAL : p->request.finish;
    j->end = finish == TETHER_FINISH_HOME ? cover_origin(&p->configs.paths) : j->start;
    j->end.node = finish == TETHER_FINISH_LAST_GOAL ? NONE : j->end.node;
    int32_t count = (int32_t)p->request.goal_count;
    bool ordered = p->request.task != TETHER_TASK_TTSP;
    goal *goals = snap_goals(p);
    j->firsts = NEW_ZEROED(s, int32_t, count + 1);
    double pairs = 0;
    for (int32_t g = 0; g < count; g++) {
        gcp_for_goals(p, &goals[g], 1, (gcp_options){p->limit, 1, MOST_STATES, INFINITY, true});
        const config_set *set = goals[g].set;
        if (!set || set->count == 0 || !config_set_is_complete(set) ||
            (!ordered && count > MOST_UNORDERED_GOALS)) {
            return;
        }
        pairs += (double)set->count * (j->firsts[g] - (ordered && g ? j->firsts[g - 1] : 0));
        for (int32_t i = 0; i < set->count; i++) {
            PUSH(s, j->states, config_set_lift(p, set, i));
            PUSH(s, j->goal_of, g);
        }
        j->firsts[g + 1] = j->states.count;
    }
    if (pairs <= MOST_PAIRS) {
        j->length =
            planner_to_world(p, ordered ? in_order(s, j, count) : in_best_order(s, j, count));
    }
}

double plain_method(const tether_map *map, const tether_request *request) {
    plain_job job = {.map = map, .request = request, .length = NAN};
    tether_error error;
    if (request->task <= TETHER_TASK_TTSP && scope_run(run, &job, 0, &error) != TETHER_OK) {
        give_up("the baseline", error.detail);
    }
    return job.length;
}
