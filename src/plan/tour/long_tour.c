#include "plan/tour/long_tour.h"

#include "base/clock.h"
#include "gtsp/one_tree.h"
#include "plan/anneal/anneal.h"
#include "plan/core/parallel.h"
#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/tour/moats/moat_bound.h"

typedef struct long_tour {
    pools *pools;
    annealing *how;
    scope *scope;
    place *sites; /* by set */
    anneal_job job;
    steiner_problem near; /* without nodes if there is to be no bound */
    double bound;
    atomic_bool has_begun, has_ended; /* any annealing */
    scope **memory;
    tour_record found[MOST_ANNEALERS];
} long_tour;

/* The legs of the first tour keep the graph connected. */
static void connect_near_sites(long_tour *t, const lift *states, const int32_t *order) {
    const neighbours *n = t->job.neighbours;
    bool is_closed = states[0].node == states[n->site_count - 1].node &&
                     point_equal(states[0].at, states[n->site_count - 1].at);
    int32_t count = t->near.node_count = n->site_count - is_closed;
    for (int32_t i = 0; i < count; i++) {
        for (int32_t k = 0; k < n->of[i].count; k++) {
            const neighbour *other = &n->of[i].nearest[k];
            PUSH(t->scope, t->near.edges,
                 (steiner_edge){{i, other->site % count}, other->distance});
        }
    }
    for (int32_t i = 1; i < count; i++) {
        double leg = planner_shorten(t->pools->planner, states[order[i - 1]], states[order[i]]);
        PUSH(t->scope, t->near.edges, (steiner_edge){{order[i - 1], order[i]}, leg});
    }
}

/* Takes less time if no other thread has begun to anneal, since this one then has to. */
static void find_bound(scope *s, void *argument) {
    long_tour *t = argument;
    const planner *p = t->pools->planner;
    double began = clock_ms(), left = p->budget.deadline_ms + p->budget.credit_ms - began;
    budget own = budget_until(p->budget, p->budget.deadline_ms - (1 - MOAT_SHARE) * left);
    own.scope = scope_open(s);
    moats *m = moats_open(&own, p->space->mesh, t->sites, &t->near);
    for (bool goes_on = true; goes_on;) {
        goes_on = moats_improve(m, &own) && !budget_expired(&own) &&
                  (t->has_begun || clock_ms() - began < MOAT_SHARE_ALONE * left);
        t->bound = moats_bound(m);
    }
    scope_close(own.scope);
}

static void work(budget *worker, void *argument, int32_t index) {
    long_tour *t = argument;
    if (index == 0 && t->near.node_count > 0) {
        /* A bound that runs out of room must not cost the tour. */
        scope_try(worker->scope, find_bound, t, 1U << TETHER_TOO_LARGE);
    }
    /* Once one has ended, time is up or the search has converged. */
    if (index == 0 || !t->has_ended) {
        t->has_begun = true;
        scope *memory = scope_open(worker->scope);
        t->found[index] = anneal(&t->job, worker, memory, (uint64_t)index);
        t->has_ended = true;
        scope_detach(memory);
        t->memory[index] = memory;
    }
}

/* The annealer trusts fingerprints, so its tour is checked and measured again. */
static void adopt(long_tour *t, const tour_record *found, tour *best) {
    planner *p = t->pools->planner;
    lift *states = NEW(t->scope, lift, best->count);
    tour candidate = tour_open(t->scope, &t->pools->gtsp);
    tour_copy(&candidate, best);
    tour_record_read(found, &p->configs.paths, t->sites, states);
    for (int32_t i = 1; i + 1 < best->count; i++) {
        int32_t set = found->sites.items[i];
        if (!planner_admits(p, states[i])) {
            ASSERT(false);
            return;
        }
        candidate.visits[i] = (visit){set, pools_add(t->pools, set, states[i]), 0};
    }
    tour_keep_shorter(&t->pools->gtsp, best, &candidate);
    ASSERT(p->zones || fabs(candidate.length - found->length) <= ROUNDING + 1e-9 * found->length);
}

static void find_neighbours(void *argument) {
    long_tour *t = argument;
    const gtsp *problem = &t->pools->gtsp;
    planner *p = t->pools->planner;
    scope *s = t->how->is_brief ? p->scope : t->scope;
    const place *sites = scope_copy(s, t->sites, (size_t)problem->count, sizeof *sites);
    t->job.neighbours = neighbours_find(p, s, sites, problem->count, problem->ordered);
    t->how->neighbours = t->how->is_brief && !budget_expired(&p->budget) ? t->job.neighbours : NULL;
}

/* The way from the end back to the start would make any tour a round trip. Where the moats had no
 * time or room, one spanning tree of the known distances is better than nothing. */
static double bound_on_tours(const long_tour *t, const tour *best, lift start, lift end) {
    planner *p = t->pools->planner;
    budget one_round = budget_until(p->budget, -INFINITY);
    return greater(t->bound - planner_shorten(p, start, end),
                   gtsp_one_tree_bound(&t->pools->gtsp, best->length, &one_round));
}

double anneal_tour(pools *all, tour *best, annealing *how) {
    planner *p = all->planner;
    scope *s = scope_open(p->scope);
    int32_t count = best->count, *order = NEW(s, int32_t, count);
    long_tour *t = NEW(s, long_tour, 1);
    *t = (long_tour){
        all, how, s, NEW(s, place, count),
        .job = {p, how->neighbours, .settled = how->settled, .reserve = how->reserve,
                .is_brief = how->is_brief,
                .last_movable = all->gtsp.ordered ? 0 : count - 2 - pools_have_final_goal(all)}};
    t->memory = scope_slots(s, MOST_ANNEALERS);
    lift *states = NEW(s, lift, count), *in_order = NEW(s, lift, count);
    for (int32_t i = 0; i < count; i++) {
        lift state = in_order[i] = all->all.items[best->visits[i].node].state;
        order[i] = best->visits[i].set;
        states[order[i]] = state;
        t->sites[order[i]] =
            state.node == NONE ? (place){state.at, NONE} : cover_place(&p->configs.paths, state);
    }
    tour_record_write(s, &t->job.first, &p->configs.paths, order, in_order, count);
    if (!how->neighbours) {
        planner_run_phase(p, (clock_ms() + p->budget.deadline_ms - p->budget.credit_ms) / 2,
                          find_neighbours, t);
    }
    if (how->wants_bound && !pools_is_open_end(all, END_NODE)) {
        connect_near_sites(t, states, order);
    }
    planner_parallel_for(p, MOST_ANNEALERS, work, t);
    const tour_record *shortest = &t->found[0];
    for (int i = 1; i < MOST_ANNEALERS; i++) {
        shortest = t->memory[i] && t->found[i].length < shortest->length ? &t->found[i] : shortest;
    }
    adopt(t, shortest, best);
    double bound =
        t->near.node_count > 0 ? bound_on_tours(t, best, states[0], states[count - 1]) : 0;
    scope_close(s);
    return bound;
}
