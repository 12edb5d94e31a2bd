/* TMV and TTSP. With complete lists the exact solver decides. Otherwise a tour is improved in
 * pools of states, and bounded from below as well as those allow. */
#include "plan/exact_tour.h"
#include "plan/pose.h"
#include "plan/refill.h"
#include "plan/result.h"
#include "plan/stages.h"
#include "plan/tasks.h"

/* Each goal's first pool: its shortest states. */
enum { FEW_GOALS = 20, POOL_FOR_FEW = 16, POOL_FOR_MANY = 2 };
enum { MAX_LISTED = 8192, LISTED_PER_MS = 3 };

typedef struct tour_task {
    planner *planner;
    goal *goals; /* the reachable ones */
    int32_t count, pool;
    stops *stops;
    tour best;
    double bound;
} tour_task;

/* The goal nearest to home has the most spare cable and so, as a rule, the most states. If they
 * cannot be listed, listing the others would prove nothing. Returns whether all are complete. */
static bool list_goals(planner *p, goal *goals, int32_t count, int32_t pool, const double *limits) {
    int32_t nearest = NONE;
    for (int32_t i = 0; i < count; i++) {
        if (goals[i].problem == TETHER_REASON_NONE &&
            (nearest == NONE || spot_distance(goals[i].place.at, p->home.at) <
                                    spot_distance(goals[nearest].place.at, p->home.at))) {
            nearest = i;
        }
    }
    if (nearest == NONE) {
        return true;
    }
    double most = lesser(LISTED_PER_MS * p->request.time_limit_ms, MAX_LISTED);
    bool may_solve = !p->never_list && (p->request.task == TETHER_TASK_TMV || count <= FEW_GOALS);
    listing_order order = {p->limit, pool,
                           may_solve ? goals_listing_cap(p, count, (int32_t)most) : 0,
                           planner_deadline(p, limits ? 0.8 : 0.4)};
    goals_list(p, &goals[nearest], 1, order, limits ? &limits[nearest] : NULL);
    bool complete = state_set_is_complete(goals[nearest].set);
    if (complete || !limits) {
        order.list_up_to = complete ? order.list_up_to : 0;
        goals_list(p, goals, count, order, limits);
    }
    for (int32_t i = 0; i < count && complete; i++) {
        complete = !goals[i].set || state_set_is_complete(goals[i].set);
    }
    return complete;
}

/* Each goal in its shortest state: in the order given, or always on to the nearest. */
static void make_first_tour(tour_task *t) {
    const clusters *problem = &t->stops->clusters;
    call *calls = t->best.calls;
    calls[t->count + 1] = calls[1];
    for (int32_t set = 1; set <= t->count; set++) {
        stops_import(t->stops, set, t->goals[set - 1].set, 1);
        calls[set] = (call){set, problem->sets[set].items[0], 0};
    }
    for (int32_t i = 1; i < t->count && !t->stops->ordered; i++) {
        for (int32_t j = i + 1; j <= t->count; j++) {
            if (clusters_bound(problem, calls[i - 1].set, calls[j].set) <
                clusters_bound(problem, calls[i - 1].set, calls[i].set)) {
                call nearer = calls[j];
                calls[j] = calls[i];
                calls[i] = nearer;
            }
        }
    }
    t->best.count = t->count + 2;
    tour_measure(problem, &t->best);
}

/* Returns whether it tried. */
static bool solve_with_lists(tour_task *t, const goal *goals) {
    int32_t *sizes = NEW(t->planner->scope, int32_t, t->count + 2);
    for (int32_t set = 0; set < t->count + 2; set++) {
        bool is_goal = set > 0 && set <= t->count;
        sizes[set] = t->stops->pools[set].count + (is_goal ? goals[set - 1].set->count - 1 : 0);
    }
    if (!stages_are_affordable(t->stops, sizes)) {
        return false;
    }
    for (int32_t i = 0; i < t->count; i++) {
        if (budget_expired(&t->planner->budget)) {
            return true;
        }
        stops_import(t->stops, i + 1, goals[i].set, goals[i].set->count);
    }
    t->bound = greater(t->bound, exact_tour(t->stops, NULL, &t->best));
    return true;
}

/* The legs' own bounds, and the way out to any one goal and on to the end. */
static void bound_by_distances(tour_task *t) {
    const clusters *problem = &t->stops->clusters;
    double in_order = 0;
    for (int32_t set = 1; set <= t->count + 1; set++) {
        in_order += clusters_bound(problem, set - 1, set);
        t->bound = greater(t->bound, clusters_bound(problem, 0, set) +
                                         clusters_bound(problem, set, t->count + 1));
    }
    t->bound = greater(t->bound, t->stops->ordered ? in_order
                                                   : clusters_lower_bound(problem, t->best.length,
                                                                          &t->planner->budget));
}

/* Lets a wildcard stand for all the states that are not in a goal's pool. */
static void bound_by_wildcards(tour_task *t) {
    planner *p = t->planner;
    double *unlisted = NEW(p->scope, double, t->count);
    for (int32_t i = 0; i < t->count; i++) {
        const state_set *set = t->goals[i].set;
        double cable = set->count > t->pool ? lesser(set->states[t->pool].cable, set->unlisted_from)
                                            : set->unlisted_from;
        unlisted[i] = greater(cable - spot_distance(p->anchor.at, p->home.at), 0);
    }
    t->bound = greater(t->bound, exact_tour(t->stops, unlisted, &t->best));
}

/* A state too far from home cannot be on a tour shorter than the best. With ample cable, those
 * that are near enough may be few. */
static void prove_with_shorter_lists(tour_task *t) {
    planner *p = t->planner;
    const stop *ends = t->stops->all.items;
    bool is_open = stop_is_wild(t->stops, END_STOP);
    double reach = t->best.length + ends[START_STOP].from_home;
    reach = (is_open ? reach : (reach + ends[END_STOP].from_home) / 2) +
            spot_distance(p->anchor.at, p->home.at) + ROUNDING;
    if (reach >= p->limit || p->never_list) {
        return;
    }
    goal *goals = scope_copy(p->scope, t->goals, (size_t)t->count, sizeof *goals);
    double *limits = NEW(p->scope, double, t->count);
    for (int32_t i = 0; i < t->count; i++) {
        goals[i].set = NULL;
        limits[i] = reach;
    }
    if (list_goals(p, goals, t->count, 1, limits)) {
        budget_set_deadline(&p->budget, planner_deadline(p, 1));
        solve_with_lists(t, goals);
    }
}

static bool is_settled(tour_task *t) {
    return t->bound >= t->best.length - ROUNDING || budget_expired(&t->planner->budget);
}

static void solve_in_pools(tour_task *t) {
    planner *p = t->planner;
    for (int32_t i = 0; i < t->count; i++) {
        stops_import(t->stops, i + 1, t->goals[i].set, t->pool);
    }
    refiller *r = refiller_open(t->stops);
    budget_set_deadline(&p->budget, planner_deadline(p, 0.5));
    refiller_measure_distances(r);
    budget_set_deadline(&p->budget, planner_deadline(p, 0.55));
    bound_by_distances(t);
    budget_set_deadline(&p->budget, planner_deadline(p, 0.97));
    improve_tour(r, &t->best, t->bound);
    budget_set_deadline(&p->budget, planner_deadline(p, 1));
    if (!is_settled(t)) {
        bound_by_wildcards(t);
    }
    if (!is_settled(t)) {
        prove_with_shorter_lists(t);
    }
}

static void write_plan(tour_task *t, lift start, lift end) {
    planner *p = t->planner;
    visit *visits = NEW(p->scope, visit, t->count + 1);
    size_t *sizes = NEW_ZEROED(p->output, size_t, p->request.goal_count);
    for (int32_t i = 0; i < t->count; i++) {
        const call *c = &t->best.calls[i + 1];
        visits[i] = (visit){t->stops->all.items[c->node].state, t->goals[c->set - 1].index};
        sizes[visits[i].goal] = (size_t)t->stops->pools[c->set].count;
    }
    visits[t->count] = (visit){end, NONE};
    p->stats->configurations = sizes;
    p->stats->configuration_count = p->request.goal_count;
    result_plan(p, start, visits, t->count + (end.node != NONE), t->bound);
}

void task_tour(planner *p) {
    lift start = pose_state(p, &p->request.start, "/start");
    lift end = p->request.finish == TETHER_FINISH_START  ? start
               : p->request.finish == TETHER_FINISH_HOME ? cover_origin(&p->rig.paths)
                                                         : (lift){start.at, NONE};
    int32_t asked = (int32_t)p->request.goal_count;
    tour_task t = {p, goals_place(p), .pool = asked <= FEW_GOALS ? POOL_FOR_FEW : POOL_FOR_MANY};
    t.pool = p->never_list ? 1 : t.pool;
    bool complete = list_goals(p, t.goals, asked, t.pool, NULL);
    goals_report_unreachable(p, t.goals, asked);
    if (planner_refuses(p)) {
        return;
    }
    for (int32_t i = 0; i < asked; i++) {
        if (t.goals[i].problem == TETHER_REASON_NONE) {
            t.goals[t.count++] = t.goals[i];
        }
    }
    t.stops = stops_open(p, t.goals, t.count, start, end);
    t.best = tour_open(p->scope, &t.stops->clusters);
    make_first_tour(&t);
    budget_set_deadline(&p->budget, planner_deadline(p, 0.8));
    if (t.count == 0) {
        t.bound = t.best.length;
    } else if (!complete || !solve_with_lists(&t, t.goals) || t.bound < t.best.length - ROUNDING) {
        solve_in_pools(&t);
    }
    write_plan(&t, start, end);
}
