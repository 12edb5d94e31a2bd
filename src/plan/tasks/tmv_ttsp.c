/* TMV and TTSP. With complete lists the exact solver decides. Otherwise a tour is improved in
 * pools of states, and bounded from below as well as those allow. */
#include "plan/output/result.h"
#include "plan/state/pose.h"
#include "plan/tasks/solve.h"
#include "plan/tour/dp_bounds.h"
#include "plan/tour/exact_tour.h"
#include "plan/tour/excess_bound.h"

/* Each goal's first pool: its shortest states. */
enum { FEW_GOALS = 20, POOL_FOR_FEW = 16, POOL_FOR_MANY = 2 };
/* Lists beyond the first size wait until a proof without them has failed, which is usually faster.
 */
enum {
    FIRST_LISTED_IN_ORDER = 1024,
    FIRST_LISTED_UNORDERED = 256,
    MAX_LISTED = 8192,
    LISTED_PER_MS = 3
};

typedef struct tour_task {
    planner *planner;
    goal *goals; /* the reachable ones */
    int32_t count, pool, first_cap;
    pools *pools;
    tour best;
    double bound;
    bool is_listed;
} tour_task;

static bool fits(const goal *g, int32_t cap) {
    return !g->set || (config_set_is_complete(g->set) && g->set->count <= cap);
}

static int32_t listing_cap(const planner *p, int32_t count, int32_t most) {
    bool may_solve =
        !p->never_list && (p->request.task == TETHER_TASK_TMV || count <= MAX_UNORDERED_GOALS);
    return may_solve
               ? gcp_cap(p, count, (int32_t)lesser(LISTED_PER_MS * p->request.time_limit_ms, most))
               : 0;
}

/* The goal nearest to home has the most spare cable and so, as a rule, the most states. If they
 * cannot be listed, listing the others would prove nothing. Returns whether all are complete. */
static bool list_goals(planner *p, goal *goals, int32_t count, gcp_options order) {
    goal *nearest = NULL;
    for (goal *g = goals; g < goals + count; g++) {
        if (g->problem == TETHER_REASON_NONE &&
            (!nearest || point_distance(g->place.at, p->home.at) <
                             point_distance(nearest->place.at, p->home.at))) {
            nearest = g;
        }
    }
    if (nearest && order.list_up_to > 0) {
        gcp_for_goals(p, nearest, 1, order);
        order.list_up_to = fits(nearest, order.list_up_to) ? order.list_up_to : 0;
    }
    gcp_for_goals(p, goals, count, order);
    bool complete = order.list_up_to > 0;
    for (int32_t i = 0; i < count; i++) {
        complete &= fits(&goals[i], order.list_up_to);
    }
    return complete;
}

/* Each goal in its shortest state: in the order given, or always on to the nearest. */
static void make_first_tour(tour_task *t) {
    const gtsp *problem = &t->pools->gtsp;
    visit *visits = t->best.visits;
    visits[t->count + 1] = visits[1];
    for (int32_t set = 1; set <= t->count; set++) {
        pools_import(t->pools, set, t->goals[set - 1].set, 1);
        visits[set] = (visit){set, problem->sets[set].items[0], 0};
    }
    for (int32_t i = 1; i < t->count && !t->pools->ordered; i++) {
        for (int32_t j = i + 1; j <= t->count; j++) {
            if (gtsp_bound(problem, visits[i - 1].set, visits[j].set) <
                gtsp_bound(problem, visits[i - 1].set, visits[i].set)) {
                visit nearer = visits[j];
                visits[j] = visits[i];
                visits[i] = nearer;
            }
        }
    }
    t->best.count = t->count + 2;
    tour_measure(problem, &t->best);
}

static void solve_with_lists(tour_task *t) {
    const goal *goals = t->goals;
    int32_t *sizes = NEW(t->planner->scope, int32_t, t->count + 2);
    for (int32_t set = 0; set < t->count + 2; set++) {
        bool is_goal = set > 0 && set <= t->count;
        sizes[set] = is_goal ? goals[set - 1].set->count : 1;
    }
    if (!dp_is_affordable(t->pools, sizes)) {
        return;
    }
    for (int32_t i = 0; i < t->count; i++) {
        if (budget_expired(&t->planner->budget)) {
            return;
        }
        pools_import(t->pools, i + 1, goals[i].set, goals[i].set->count);
    }
    t->bound = greater(t->bound, exact_tour(t->pools, INFINITY, &t->best));
}

/* The legs' own bounds, and the way out to any one goal and on to the end. */
static void bound_by_distances(tour_task *t) {
    const gtsp *problem = &t->pools->gtsp;
    double in_order = 0;
    for (int32_t set = 1; set <= t->count + 1; set++) {
        in_order += gtsp_bound(problem, set - 1, set);
        t->bound =
            greater(t->bound, gtsp_bound(problem, 0, set) + gtsp_bound(problem, set, t->count + 1));
    }
    t->bound = greater(t->bound, t->pools->ordered ? in_order
                                                   : gtsp_one_tree_bound(problem, t->best.length,
                                                                         &t->planner->budget));
}

static void solve_with_long_lists(tour_task *t) {
    planner *p = t->planner;
    int32_t cap = listing_cap(p, t->count, MAX_LISTED);
    if (cap <= t->first_cap) {
        return;
    }
    for (int32_t i = 0; i < t->count; i++) {
        t->goals[i].set = NULL;
    }
    if (list_goals(p, t->goals, t->count,
                   (gcp_options){p->limit, t->pool, cap, planner_deadline(p, 0.9), false})) {
        budget_set_deadline(&p->budget, planner_deadline(p, 1));
        solve_with_lists(t);
    }
}

static bool is_settled(tour_task *t) {
    return t->bound >= t->best.length - ROUNDING || budget_expired(&t->planner->budget);
}

static void solve_in_pools(tour_task *t) {
    planner *p = t->planner;
    for (int32_t i = 0; i < t->count; i++) {
        pools_import(t->pools, i + 1, t->goals[i].set, t->pool);
    }
    pool_growth *r = pool_growth_open(t->pools);
    budget_set_deadline(&p->budget, planner_deadline(p, 0.5));
    measure_goal_distances(r);
    budget_set_deadline(&p->budget, planner_deadline(p, 0.55));
    bound_by_distances(t);
    budget_set_deadline(&p->budget, planner_deadline(p, 0.97));
    improve_tour(r, &t->best, t->bound);
    budget_set_deadline(&p->budget, planner_deadline(p, 1));
    if (!is_settled(t)) {
        t->bound = greater(t->bound, excess_bound(r, &t->best));
    }
    if (!is_settled(t)) {
        solve_with_long_lists(t);
    }
    budget_set_deadline(&p->budget, planner_deadline(p, 0.97));
    if (!is_settled(t)) {
        restart_tour(r, &t->best, t->bound);
    }
}

/* The tour is whole and valid at every moment, so running out of room only ends the work. */
static void optimise(scope *s __attribute__((unused)), void *task) {
    tour_task *t = task;
    budget_set_deadline(&t->planner->budget, planner_deadline(t->planner, 0.8));
    if (t->is_listed) {
        solve_with_lists(t);
    }
    if (t->bound < t->best.length - ROUNDING) {
        solve_in_pools(t);
    }
}

/* A closed tour is as short either way round, and which was found depends on the method. */
static void choose_direction(tour_task *t, lift start, lift end) {
    visit *visits = t->best.visits;
    bool is_closed = start.node == end.node && point_equal(start.at, end.at);
    if (is_closed && !t->pools->ordered && visits[1].set > visits[t->count].set) {
        visits_reverse(visits + 1, visits + t->count);
    }
}

static void write_plan(tour_task *t, lift start, lift end) {
    planner *p = t->planner;
    choose_direction(t, start, end);
    leg_end *ends = NEW(p->scope, leg_end, t->count + 1);
    size_t *sizes = NEW_ZEROED(p->output, size_t, p->request.goal_count);
    for (int32_t i = 0; i < t->count; i++) {
        const visit *c = &t->best.visits[i + 1];
        ends[i] = (leg_end){t->pools->all.items[c->node].state, t->goals[c->set - 1].index};
        sizes[ends[i].goal] = (size_t)t->pools->sets[c->set].count;
    }
    ends[t->count] = (leg_end){end, NONE};
    p->stats->configurations = sizes;
    p->stats->configuration_count = p->request.goal_count;
    result_plan(p, start, ends, t->count + (end.node != NONE), t->bound);
}

void task_tour(planner *p) {
    lift start = pose_state(p, &p->request.start, "/start");
    lift end = p->request.finish == TETHER_FINISH_START  ? start
               : p->request.finish == TETHER_FINISH_HOME ? cover_origin(&p->configs.paths)
                                                         : (lift){start.at, NONE};
    int32_t asked = (int32_t)p->request.goal_count;
    tour_task t = {p, snap_goals(p), .pool = asked <= FEW_GOALS ? POOL_FOR_FEW : POOL_FOR_MANY};
    t.pool = p->never_list ? 1 : t.pool;
    t.first_cap = listing_cap(p, asked,
                              p->request.task == TETHER_TASK_TMV ? FIRST_LISTED_IN_ORDER
                                                                 : FIRST_LISTED_UNORDERED);
    t.is_listed =
        list_goals(p, t.goals, asked,
                   (gcp_options){p->limit, t.pool, t.first_cap, planner_deadline(p, 0.4), false});
    goals_count_hits(p, t.goals, asked);
    goals_report_unreachable(p, t.goals, asked);
    if (planner_refuses(p)) {
        return;
    }
    for (int32_t i = 0; i < asked; i++) {
        if (t.goals[i].problem == TETHER_REASON_NONE) {
            t.goals[t.count++] = t.goals[i];
        }
    }
    t.pools = pools_open(p, t.goals, t.count, start, end);
    t.best = tour_open(p->scope, &t.pools->gtsp);
    make_first_tour(&t);
    if (t.count == 0) {
        t.bound = t.best.length;
    } else {
        scope_try(p->scope, optimise, &t);
    }
    table_clear(p->scope, &t.pools->costs); /* room for the answer */
    write_plan(&t, start, end);
}
