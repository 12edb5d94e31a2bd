/* Dropping goals, their order, the cable's length and the ban on crossings only shortens a tour. A
 * tour with two ends becomes a round trip through the second by the shortest way back. */
#include "plan/tour/triangle_bound.h"

#include "plan/tour/improve.h"
#include "plan/tour/ups.h"
#include "plan/triangles/round_trip.h"

typedef struct trip_job {
    pool_growth *growth;
    pools *pools;
    tour *best;
    int32_t sets[MAX_STOPS], count; /* of the trip's goals */
    double way_back;
    double bound; /* with the way back */
} trip_job;

/* Half of ROUNDING is left for what the dynamic programme rounds away. */
static double ceiling_of(const trip_job *j) {
    return j->best->length + j->way_back - 0.5 * ROUNDING;
}

/* Goals whose states are not admissible are left out, and put back where they fit. */
static double take_trip(void *job, const trip *found) {
    trip_job *j = job;
    pools *all = j->pools;
    tour partial = tour_open(all->planner->scope, &all->gtsp);
    for (const trip_stop *s = found->stops; s < found->stops + found->count; s++) {
        int32_t set = j->sets[s->goal];
        if (set != pools_last_set(all) && planner_admits(all->planner, s->state)) {
            tour_insert(&all->gtsp, &partial, partial.count - 1, set,
                        pools_add(all, set, s->state));
        }
    }
    complete_tour(j->growth, &partial, j->best);
    return ceiling_of(j);
}

/* Farthest-first, from the start. */
static void choose_goals(scope *s, trip_job *j, int32_t most) {
    const gtsp *problem = &j->pools->gtsp;
    int32_t goals = problem->count - 2;
    double *apart = NEW(s, double, goals + 1);
    for (int32_t set = 1; set <= goals; set++) {
        apart[set] = gtsp_bound(problem, 0, set);
    }
    while (j->count < most && j->count < goals) {
        int32_t farthest = 1;
        for (int32_t set = 2; set <= goals; set++) {
            farthest = apart[set] > apart[farthest] ? set : farthest;
        }
        j->sets[j->count++] = farthest;
        for (int32_t set = 1; set <= goals; set++) {
            apart[set] = lesser(apart[set], gtsp_bound(problem, farthest, set));
        }
        apart[farthest] = -1;
    }
    scope_free(s, apart);
}

static void solve_trip(scope *s, void *job) {
    trip_job *j = job;
    planner *p = j->pools->planner;
    const pool_node *nodes = j->pools->all.items;
    place goals[MAX_STOPS];
    round_trip_query q = {.states = &p->configs.paths,
                          .start = nodes[START_NODE].state,
                          .goals = goals,
                          .goal_count = j->count,
                          .ceiling = ceiling_of(j),
                          .depth = greater(OUTLINE_DEPTH_IN_RADII * p->space->radius,
                                           OUTLINE_DEPTH_IN_TOURS * j->best->length),
                          .take = take_trip,
                          .context = j};
    for (const visit *v = j->best->visits; v < j->best->visits + j->best->count; v++) {
        for (int32_t i = 0; i < j->count; i++) {
            if (j->sets[i] == v->set) {
                goals[i] = cover_place(q.states, nodes[v->node].state);
                q.known.stops[q.known.count++] = (trip_stop){i, nodes[v->node].state};
            }
        }
    }
    bound_round_trip(s, &p->budget, q, &j->bound);
}

double triangle_bound(pool_growth *r, tour *best, int32_t most_goals) {
    pools *all = r->pools;
    planner *p = all->planner;
    if (pools_is_open_end(all, END_NODE) || all->gtsp.ordered) {
        return 0;
    }
    trip_job j = {r, all, best, .way_back = ups_cost(all, START_NODE, END_NODE)};
    int32_t room = MAX_STOPS - 1 - (j.way_back > 0);
    choose_goals(p->scope, &j, most_goals < room ? most_goals : room);
    if (j.way_back > 0) {
        j.sets[j.count++] = pools_last_set(all);
    }
    solve_trip(p->scope, &j);
    return j.bound - j.way_back;
}
