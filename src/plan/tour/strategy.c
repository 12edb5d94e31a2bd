#include "plan/tour/strategy.h"

#include "base/clock.h"
#include "gtsp/one_tree.h"
#include "plan/anneal/tree_walk.h"
#include "plan/core/time_limit.h"
#include "plan/tour/clusters.h"
#include "plan/tour/exact/exact_tour.h"
#include "plan/tour/exact/lists.h"
#include "plan/tour/excess/excess_bound.h"
#include "plan/tour/goal_distances.h"
#include "plan/tour/pools/ups.h"
#include "plan/tour/triangles/triangle_bound.h"

/* The time by which this share of the job's own is used. */
static double deadline(const tour_job *t, double share) {
    return t->began_ms + share * t->allowed_ms;
}

void tour_bar_other_ends(tour_job *t) {
    for (int32_t set = 1; set < t->count && pools_have_final_goal(t->pools); set++) {
        pools_raise_bound(t->pools, set, t->count + 1, 2 * t->best.length + 2 * ROUNDING);
    }
}

/* Each goal in its shortest state: in the order given, or as a walk around their cables meets them.
 */
static void make_first_tour(tour_job *t) {
    const gtsp *problem = &t->pools->gtsp;
    scope *s = t->planner->scope;
    lift *states = NEW(s, lift, t->count + 1);
    int32_t *order = NEW(s, int32_t, t->count + 1),
            movable = t->count - pools_have_final_goal(t->pools);
    for (int32_t set = 1; set <= t->count; set++) {
        pools_import(t->pools, set, t->goals[set - 1].set, 1);
        states[set] = t->pools->all.items[problem->sets[set].items[0]].state;
        order[set] = set;
    }
    sort_by_tree_walk(&t->planner->configs.paths, states, order + 1,
                      problem->ordered ? 0 : movable);
    t->best.visits[t->count + 1] = t->best.visits[1];
    for (int32_t i = 1; i <= t->count; i++) {
        t->best.visits[i] = (visit){order[i], problem->sets[order[i]].items[0], 0};
    }
    t->best.count = t->count + 2;
    tour_measure(problem, &t->best);
    tour_bar_other_ends(t);
}

static void solve_short_lists(void *job) {
    tour_job *t = job;
    t->bound = t->is_listed ? solve_lists(t->pools, &t->best) : 0;
}

static void fill_pools_and_measure(void *job) {
    tour_job *t = job;
    for (int32_t i = 0; i < t->count; i++) {
        pools_import(t->pools, i + 1, t->goals[i].set, first_pool_size(t->count));
    }
    t->costs = cost_cache_open(t->pools);
    measure_goal_distances(t->costs);
}

/* Their sum if the order is given, or else their 1-tree bound. */
void tour_bound_by_legs(tour_job *t) {
    const gtsp *problem = &t->pools->gtsp;
    double in_order = 0;
    for (int32_t set = 1; set <= t->count + 1; set++) {
        in_order += gtsp_bound(problem, set - 1, set);
    }
    t->bound = greater(t->bound, problem->ordered ? in_order
                                                  : gtsp_one_tree_bound(problem, t->best.length,
                                                                        &t->planner->budget));
}

/* No tour is shorter than the plain way through any one goal to the end, or than its plain legs. */
static void bound_by_distances(void *job) {
    tour_job *t = job;
    const gtsp *problem = &t->pools->gtsp;
    int32_t last = t->count + 1 - pools_have_final_goal(t->pools);
    for (int32_t set = 1; set <= t->count + 1; set++) {
        t->bound = greater(t->bound, gtsp_bound(problem, 0, set) +
                                         (set > last ? 0 : gtsp_bound(problem, set, last)));
    }
    tour_bound_by_legs(t);
}

/* The pools are not complete, so this gives a better tour but no bound. */
static void solve_pools(void *job) {
    tour_job *t = job;
    if (t->pools->gtsp.ordered || t->count <= MOST_RECOMBINED_EXACTLY) {
        exact_tour(t->pools, &t->best);
    }
}

static void bound_by_little_excess(void *job) {
    tour_job *t = job;
    excess_bound(t->costs, &t->best, &t->bound, false);
}

static void bound_by_excess(void *job) {
    tour_job *t = job;
    excess_bound(t->costs, &t->best, &t->bound, true);
}

static void solve_round_trip(void *job) {
    tour_job *t = job;
    triangle_bound(t->pools, &t->best, &t->bound);
}

/* If the tour uses nearly all the cable, the round trip probably needs too much. It then gives only
 * a bound, and must leave time to shorten the tour. */
static void bound_by_triangles(void *job) {
    tour_job *t = job;
    planner *p = t->planner;
    double most = 0;
    for (const visit *v = t->best.visits + 1; v < t->best.visits + t->best.count - 1; v++) {
        most = greater(most, config_paid_out(&p->configs, t->pools->all.items[v->node].state));
    }
    double until = most > TIGHT_CABLE * p->limit ? UNTIL_TIGHT_TRIP : UNTIL_IMPROVED;
    planner_run_phase(p, deadline(t, until), solve_round_trip, t);
}

static void solve_long_lists(void *job) {
    tour_job *t = job;
    planner *p = t->planner;
    int32_t cap = list_cap(p, t->count, LONG_LIST);
    for (int32_t i = 0; i < t->count && cap > t->short_cap; i++) {
        t->goals[i].set = NULL;
    }
    if (cap > t->short_cap &&
        list_goals(p, t->goals, t->count, cap, deadline(t, UNTIL_LONG_LISTS))) {
        t->bound = greater(t->bound, solve_lists(t->pools, &t->best));
    }
}

/* Whether a proof is worth trying even if the goals' states cannot be listed. */
static bool is_provable(const tour_job *t) {
    return t->pools->gtsp.ordered || t->count <= FEW_UNORDERED;
}

/* Among many goals in a given order, little of what the bound accounts for can change. */
static void run_annealing(void *job) {
    tour_job *t = job;
    t->annealing.settled = greater(t->annealing.settled,
                                   t->pools->gtsp.ordered && t->count > FEW_GOALS ? t->bound : 0);
    t->annealing.wants_bound = !is_provable(t) && t->annealing.reserve == 0;
    t->bound = greater(t->bound, anneal_tour(t->pools, &t->best, &t->annealing));
}

/* The shorter the tour in hand, the more the proofs after this can prune. */
static void anneal_briefly(void *job) {
    tour_job *t = job;
    planner *p = t->planner;
    double deadline_ms = clock_ms() - p->budget.credit_ms + BRIEF_ANNEALING_SHARE * t->allowed_ms;
    t->annealing.is_brief = true;
    planner_run_phase(p, lesser(deadline_ms, p->budget.deadline_ms), run_annealing, t);
    t->annealing.is_brief = false;
}

/* Few goals can have longer lists than they had among many. */
static void list_again(tour_job *t) {
    planner *p = t->planner;
    goal *listed = scope_copy(p->scope, t->goals, (size_t)t->count, sizeof *listed);
    for (int32_t i = 0; i < t->count; i++) {
        listed[i].set = NULL;
    }
    t->short_cap = short_list_cap(p, t->count);
    if (t->short_cap == 0) {
        return;
    }
    t->is_listed = list_goals(p, listed, t->count, t->short_cap, deadline(t, UNTIL_SHORT_LISTS));
    for (int32_t i = 0; i < t->count; i++) {
        t->is_listed &= listed[i].set->count > 0;
        t->goals[i] = listed[i].set->count > 0 ? listed[i] : t->goals[i];
    }
}

/* Makes the tour leave some cable unused at every goal, as far as their first states do. */
static void keep_reserve(tour_job *t, double wanted) {
    planner *p = t->planner;
    const pool_node *nodes = t->pools->all.items;
    for (int32_t set = 1; set <= t->count; set++) {
        lift first = nodes[t->pools->sets[set].items[0]].state;
        wanted = lesser(wanted, p->limit - ROUNDING - config_paid_out(&p->configs, first));
    }
    t->annealing.reserve = greater(wanted, 0);
    for (visit *v = t->best.visits + 1; v <= t->best.visits + t->count; v++) {
        if (config_paid_out(&p->configs, nodes[v->node].state) > p->limit - ROUNDING - wanted) {
            v->node = t->pools->sets[v->set].items[0];
        }
    }
    tour_measure(&t->pools->gtsp, &t->best);
    run_annealing(t);
}

/* Solves the tour of one goal from each cluster, and adds the others to it. Leaving goals out only
 * shortens a tour, so its bound holds for them all. */
static void solve_centres(void *job) {
    tour_job *t = job;
    planner *p = t->planner;
    clusters found = clusters_find(t->pools);
    if (found.count == 0) {
        return;
    }
    double now_ms = clock_ms() - p->budget.credit_ms;
    tour_job centres = {p, found.centres, found.count, .began_ms = now_ms,
                        .allowed_ms = p->budget.deadline_ms - now_ms};
    list_again(&centres);
    solve_tour(&centres, t->pools->all.items[START_NODE].state,
               t->pools->all.items[END_NODE].state);
    t->bound = greater(t->bound, lesser(centres.bound, centres.best.length));
    t->annealing.settled = centres.best.length;
    if (!clusters_expand(&found, centres.pools, &centres.best, &t->best)) {
        /* The cable ends inside a cluster, so another way to its centre may serve it better. */
        p->budget = budget_until(p->budget, deadline(t, UNTIL_CENTRES_AGAIN));
        keep_reserve(&centres, found.width);
        clusters_expand(&found, centres.pools, &centres.best, &t->best);
    }
}

/* Ordered tours, and unordered ones of up to FEW_UNORDERED goals. */
static const phase PROVING[] = {
    {solve_short_lists, UNTIL_EXACT_ON_LISTS, false},
    {solve_centres, UNTIL_CENTRES, false},
    {fill_pools_and_measure, UNTIL_DISTANCES, true},
    {bound_by_distances, UNTIL_FIRST_BOUND, true},
    {solve_pools, UNTIL_POOLS, false},
    {bound_by_little_excess, 1, false},
    {solve_round_trip, UNTIL_QUICK_TRIP, false},
    {anneal_briefly, UNTIL_IMPROVED, false},
    {bound_by_triangles, UNTIL_IMPROVED, false},
    {solve_pools, UNTIL_IMPROVED, false}, /* with the states of trips that took too much cable */
    {bound_by_excess, 1, false},
    {solve_long_lists, 1, false}, /* slower than the excess bound, as a rule */
    {run_annealing, UNTIL_IMPROVED, false},
    {0},
};

/* Up to SOME_UNORDERED goals in any order, which as a rule only short lists can prove. */
static const phase SOME_GOALS[] = {
    {solve_short_lists, UNTIL_EXACT_ON_LISTS, false},
    {solve_centres, UNTIL_CENTRES, false},
    {run_annealing, UNTIL_ANNEALED, true},
    {solve_round_trip, UNTIL_IMPROVED, false}, /* through a few of the goals */
    {0},
};

/* More than that: too many to list, or for a round trip through a few to be a useful bound. */
static const phase MANY_GOALS[] = {
    {solve_centres, UNTIL_CENTRES, false},
    {run_annealing, UNTIL_IMPROVED, true},
    {0},
};

/* Over FEW_UNORDERED goals in any order with an open end, for which there is no moat bound and no
 * round trip. Also fewer, where lines of sight cost too much. */
static const phase OPEN_END[] = {
    {solve_short_lists, UNTIL_EXACT_ON_LISTS, false},
    {solve_centres, UNTIL_CENTRES, false},
    {fill_pools_and_measure, UNTIL_OPEN_DISTANCES, true},
    {bound_by_distances, UNTIL_OPEN_BOUND, true},
    {run_annealing, UNTIL_IMPROVED, true},
    {0},
};

static const phase *phases_for(const tour_job *t) {
    if (is_provable(t)) {
        /* If the lines of sight from home took too long, so would a proof. Annealing needs none. */
        bool is_late = t->planner->aids.from_home && t->count > 0 && t->goals[0].set->cut_short;
        return is_late ? OPEN_END : PROVING;
    }
    return pools_is_open_end(t->pools, END_NODE) ? OPEN_END
           : t->count <= SOME_UNORDERED          ? SOME_GOALS
                                                 : MANY_GOALS;
}

static void run_phases(scope *s __attribute__((unused)), void *job) {
    tour_job *t = job;
    planner *p = t->planner;
    for (const phase *next = t->phases; next->run && t->bound < t->best.length - ROUNDING; next++) {
        double deadline_ms = deadline(t, next->until);
        if (next->even_if_late || clock_ms() < deadline_ms + p->budget.credit_ms) {
            planner_run_phase(p, deadline_ms, next->run, t);
        }
    }
}

void tour_run_phases(tour_job *t, const phase *phases) {
    planner *p = t->planner;
    t->phases = phases;
    /* Running out of room only ends the work, but frees what the phases had opened. */
    if (scope_try(p->scope, run_phases, t, 1U << TETHER_TOO_LARGE).status != TETHER_OK) {
        p->aids.to_home = NULL;
        p->budget = budget_until(p->budget, planner_grace_deadline(p));
    }
}

void solve_tour(tour_job *t, lift start, lift end) {
    planner *p = t->planner;
    t->pools = pools_open(p, t->goals, t->count, start, end, ups_cost);
    t->best = tour_open(p->scope, &t->pools->gtsp);
    make_first_tour(t);
    t->bound = t->count == 0 ? t->best.length : 0;
    tour_run_phases(t, phases_for(t));
    table_clear(p->scope, &t->pools->costs); /* room for the answer */
}
