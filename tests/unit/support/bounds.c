#include "support/bounds.h"

#include "base/clock.h"
#include "plan/core/rules.h"
#include "plan/prepare/prepare.h"
#include "plan/report/report.h"
#include "plan/state/goals.h"
#include "plan/tasks/states.h"
#include "plan/tour/exact/lists.h"
#include "plan/tour/excess/excess_bound.h"
#include "plan/tour/goal_distances.h"
#include "plan/tour/pools/ups.h"
#include "plan/tour/triangles/triangle_bound.h"
#include "support/clock.h"

enum { CUTS = 3 };

typedef struct trial {
    const tether_map *map;
    tether_request request;
    bool is_by_triangles;
    long readings; /* of the clock before time is up; 0 for never */
    double bound, length;
} trial;

/* Each goal in its shortest state, in the order given: a poor tour, which prunes little. */
static tour first_tour(planner *p, pools *all) {
    tour first = tour_open(p->scope, &all->gtsp);
    for (int32_t set = 1; set < pools_last_set(all); set++) {
        pools_import(all, set, all->goals[set - 1].set, 1);
        tour_insert(&all->gtsp, &first, set, set, all->sets[set].items[0]);
    }
    return first;
}

static void run_trial(scope *s, void *argument) {
    trial *t = argument;
    int32_t count = (int32_t)t->request.goal_count;
    planner *p = report_open(planner_open(s, t->map, &t->request));
    planner_prepare(p);
    states_read(p);
    goal *goals = snap_goals(p);
    list_goals(p, goals, count, 0, INFINITY);
    pools *all = pools_open(p, goals, count, p->start, p->end, ups_cost);
    tour best = first_tour(p, all);
    cost_cache *costs = cost_cache_open(all);
    measure_goal_distances(costs);
    clock_jump_after(t->readings, t->readings > 0 ? 1000 : 0);
    p->budget = budget_until(p->budget, clock_ms() + 500);
    double bound = 0;
    if (t->is_by_triangles) {
        triangle_bound(all, &best, &bound);
    } else {
        excess_bound(costs, &best, &bound, true);
    }
    clock_restore();
    for (int32_t i = 1; i <= count; i++) {
        ck_assert(planner_admits(p, all->all.items[best.visits[i].node].state));
    }
    ck_assert(t->is_by_triangles || t->readings > 0 || bound >= best.length - ROUNDING);
    t->bound = planner_to_world(p, bound);
    t->length = planner_to_world(p, best.length);
}

void assert_true_bounds(const tether_map *map, const tether_request *request, double least,
                        double most, uint64_t *random) {
    for (int i = 0; i < 2 * (1 + CUTS); i++) {
        trial t = {map, *request, i % 2, i < 2 ? 0 : 2 + random_below(random, 1 << (2 * (i / 2))),
                   0,   0};
        t.request.time_limit_ms = 1e6;
        tether_error error;
        ck_assert_msg(scope_run(run_trial, &t, 0, &error) == TETHER_OK, "%s", error.detail);
        ck_assert_double_le(t.bound, most);
        ck_assert_double_ge(t.length, least);
    }
}
