#include "plan/tour/zoned_tour.h"

#include "plan/core/time_limit.h"
#include "plan/tour/exact/exact_tour.h"
#include "plan/tour/exact/lists.h"
#include "plan/tour/pools/ups.h"
#include "plan/zones/folding.h"
#include "plan/zones/tuning.h"
#include "plan/zones/zoned_leg.h"

static place place_of_set(const tour_job *t, int32_t set) {
    planner *p = t->planner;
    lift state = t->pools->all.items[t->pools->sets[set].items[0]].state;
    return keep_out_place(p->zones, p->scope, cover_place(&p->configs.paths, state));
}

/* Returns false if the stop has that state already, or is an end of the tour. */
static bool take_reached_state(tour_job *t, int32_t position) {
    visit *v = &t->best.visits[position];
    int32_t before = v->node;
    if (position >= 1 && position <= t->count) {
        v->node = pools_add(t->pools, v->set, t->goals[v->set - 1].reached);
    }
    return v->node != before;
}

/* Two states that the robot gets to are joined by way of the start, unless that breaks a limit:
 * only the first leg may take what the start has. */
static _Noreturn void refuse_barred_leg(planner *p) {
    if (p->overdraw == 0 && wrapping_is_within(p->wrap_on_legs, p->most_wrap)) {
        planner_out_of_time(p, p->scope);
    }
    scope_fail(p->scope, TETHER_UNREACHABLE, "/start",
               "The start's cable is over a limit, and no way around keep_out was found that keeps "
               "it between all the goals (this is not proven). Bring the cable within its limits "
               "first, as with \"goal\": \"home\", and then plan again.");
}

/* Where zones bar a leg, its ends take the states that the robot is known to get to. */
static void make_valid(tour_job *t) {
    planner *p = t->planner;
    const visit *visits = t->best.visits;
    for (int32_t i = 1; i < t->best.count;) {
        if (ups_cost(t->pools, visits[i - 1].node, visits[i].node) < INFINITY) {
            i++;
        } else if (!take_reached_state(t, i)) {
            if (!take_reached_state(t, --i)) {
                refuse_barred_leg(p);
            }
        }
        planner_check_time(p);
    }
    tour_measure(&t->pools->gtsp, &t->best);
}

/* Takes the shortest leg to each stop in turn, in the order of the best tour. */
static void chain_legs(tour_job *t, int32_t from, int32_t step) {
    pools *all = t->pools;
    tour chain = tour_open(t->planner->scope, &all->gtsp);
    tour_copy(&chain, &t->best);
    for (int32_t i = from + step; i >= 1 && i <= t->count; i += step) {
        visit *next = &chain.visits[i];
        zoned_leg leg = zoned_leg_to_goal(t->planner, all->all.items[next[-step].node].state,
                                          t->goals[next->set - 1].place, INFINITY, CHAIN_STEPS);
        if (t->planner->budget.expired) {
            return;
        }
        next->node = leg.end.node == NONE ? next->node : pools_add(all, next->set, leg.end);
    }
    tour_keep_shorter(&all->gtsp, &t->best, &chain);
}

static void add_shortest_legs(void *job) {
    tour_job *t = job;
    if (t->count <= FEW_GOALS || t->pools->gtsp.ordered) {
        chain_legs(t, 0, 1);
        if (!pools_is_open_end(t->pools, END_NODE)) {
            chain_legs(t, t->count + 1, -1);
        }
    }
}

/* No leg is shorter than its plain distance around the zones. */
static void bound_by_distances(void *job) {
    tour_job *t = job;
    planner *p = t->planner;
    const space *around = p->zones->space;
    const gtsp *problem = &t->pools->gtsp;
    if (!problem->ordered && t->count > SOME_UNORDERED) {
        return;
    }
    int32_t sets = problem->count - pools_is_open_end(t->pools, END_NODE);
    scope *s = scope_open(p->scope);
    visibility view = {.scope = s, .mesh = around->mesh};
    walker w = {.scope = s, .mesh = around->mesh};
    place_links *links = NEW(s, place_links, sets);
    for (int32_t set = 0; set < sets && !budget_expired(&p->budget); set++) {
        links[set] = links_from_place(&view, around->graph, place_of_set(t, set), (vec){0, 0});
        cost_to_go *costs =
            cost_to_go_open(s, &p->budget, around, links[set].from, (cost_options){0});
        for (int32_t other = problem->ordered && set > 0 ? set - 1 : 0; other < set; other++) {
            pools_raise_bound(t->pools, set, other,
                              cost_to_go_distance(costs, &w, &links[other], INFINITY));
        }
        scope_close(costs->scope);
    }
    scope_close(s);
    tour_bound_by_legs(t);
}

/* A leg whose search gave up counts as barred, so the result is then no bound. */
static void solve_pools(void *job) {
    tour_job *t = job;
    bool is_listed = t->count <= FEW_GOALS || t->pools->gtsp.ordered;
    for (int32_t i = 0; i < t->count; i++) {
        is_listed &= config_set_is_complete(t->goals[i].set);
    }
    if (t->pools->gtsp.ordered || t->count <= MOST_RECOMBINED_EXACTLY) {
        exact_tour(t->pools, &t->best);
    }
    if (is_listed && !t->planner->budget.expired) {
        double bound = solve_lists(t->pools, &t->best);
        t->bound = greater(t->bound, t->pools->has_doubtful_cost ? 0 : bound);
    }
}

static void run_annealing(void *job) {
    tour_job *t = job;
    folding_of(t->planner);
    anneal_tour(t->pools, &t->best, &(annealing){0});
}

static const phase AROUND_ZONES[] = {
    {bound_by_distances, UNTIL_ZONED_LEGS, false},
    {add_shortest_legs, UNTIL_ZONED_LEGS, false},
    {solve_pools, UNTIL_ZONED_POOLS, false},
    {run_annealing, UNTIL_ZONED_ANNEALING, false},
    {0},
};

void solve_zoned_tour(tour_job *t) {
    planner *p = t->planner;
    const keep_out *zones = p->zones;
    p->zones = NULL;
    t->allowed_ms *= UNTIL_WITHOUT_ZONES;
    solve_tour(t, p->start, p->end);
    p->zones = zones;
    t->allowed_ms = p->request.time_limit_ms;
    t->bound = lesser(t->bound, t->best.length);
    make_valid(t);
    tour_bar_other_ends(t);
    t->bound = t->count == 0 ? t->best.length : t->bound;
    tour_run_phases(t, AROUND_ZONES);
}
