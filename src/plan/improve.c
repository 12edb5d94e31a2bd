/* Takes some goals out of the tour and searches the map for their best states on putting them
 * back. Every state met on the way joins a pool, and the pools are recombined in between. */
#include "plan/exact_tour.h"
#include "plan/refill.h"
#include "plan/taut_tree.h"

enum { MOST_REMOVED = 8, PLACES_TRIED = 3, SEARCH_ROUNDS_PER_GOAL = 24 };
/* Rounds without progress after which the tour counts as converged, at a time limit of 1 s. */
enum { PATIENCE = 3 };

typedef struct improver {
    refiller *refiller;
    stops *stops;
    const clusters *problem;
    budget *budget;
    tour trial;
    bool *marked;
    int32_t removed[MOST_REMOVED];
    heap places;
    int32_t stops_recombined;
    bool is_large;
} improver;

/* Gives each goal the best state between its neighbours, until none changes. */
static void descend(improver *m, tour *t) {
    for (bool changed = true; changed;) {
        changed = false;
        for (call *c = t->calls + 1; c + 1 < t->calls + t->count && !budget_tick(m->budget); c++) {
            int32_t node = refiller_between(m->refiller, c->set, c[-1].node, c[1].node);
            if (node == c->node) {
                continue;
            }
            double in = stops_cost(m->stops, c[-1].node, node),
                   out = stops_cost(m->stops, node, c[1].node);
            if (in + out < c[0].leg + c[1].leg - LENGTH_NOISE) {
                t->length += in + out - c[0].leg - c[1].leg;
                *c = (call){c->set, node, in};
                c[1].leg = out;
                changed = true;
            }
        }
    }
}

static void reinsert(improver *m, int32_t set) {
    const call *calls = m->trial.calls;
    m->places.count = 0;
    for (int32_t i = 1; i < m->trial.count; i++) {
        if (!m->stops->ordered || (calls[i - 1].set < set && set < calls[i].set)) {
            double floor = clusters_bound(m->problem, set, calls[i - 1].set) +
                           clusters_bound(m->problem, set, calls[i].set) - calls[i].leg;
            heap_push(m->budget->scope, &m->places, floor, i);
        }
    }
    double least = INFINITY;
    int32_t position = NONE, chosen = NONE;
    for (int tried = 0; tried < PLACES_TRIED && heap_least(&m->places) < least; tried++) {
        const call *after = &calls[heap_pop(&m->places).item];
        int32_t node = refiller_between(m->refiller, set, after[-1].node, after->node);
        double cost = stops_cost(m->stops, after[-1].node, node) +
                      stops_cost(m->stops, node, after->node) - after->leg;
        if (cost < least) {
            least = cost;
            position = (int32_t)(after - calls);
            chosen = node;
        }
    }
    tour_insert(m->problem, &m->trial, position, set, chosen);
    m->marked[set] = false;
}

static void shake(improver *m, tour *best) {
    uint64_t *random = &m->refiller->random;
    int32_t goals = best->count - 2;
    int32_t count = 1 + random_below(random, goals < MOST_REMOVED ? goals : MOST_REMOVED);
    int32_t first = 1 + random_below(random, goals - count + 1);
    tour_copy(&m->trial, best);
    for (int32_t i = 0; i < count; i++) {
        m->marked[m->removed[i] = best->calls[first + i].set] = true;
    }
    tour_remove(m->problem, &m->trial, m->marked);
    random_shuffle(random, m->removed, count);
    for (int32_t i = 0; i < count; i++) {
        reinsert(m, m->removed[i]);
    }
    descend(m, &m->trial);
    if (m->trial.length < best->length - LENGTH_NOISE) {
        tour_copy(best, &m->trial);
    }
}

static void recombine(improver *m, tour *best) {
    if (!m->is_large && m->stops_recombined != m->stops->all.count) {
        m->stops_recombined = m->stops->all.count;
        m->is_large = exact_tour(m->stops, NULL, best) == 0;
    }
    if (m->is_large && m->stops->ordered) {
        tour_choose_nodes(m->problem, best, m->budget);
    } else if (m->is_large) {
        clusters_search(m->problem, best, SEARCH_ROUNDS_PER_GOAL * best->count,
                        &m->refiller->random, m->budget);
    }
    descend(m, best);
}

void improve_tour(refiller *r, tour *best, double bound) {
    planner *p = r->stops->planner;
    const clusters *problem = &r->stops->clusters;
    improver m = {.refiller = r,
                  .stops = r->stops,
                  .problem = problem,
                  .budget = &p->budget,
                  .trial = tour_open(p->scope, problem),
                  .marked = NEW_ZEROED(p->scope, bool, problem->count),
                  .is_large = !r->stops->ordered && problem->count > 12};
    double patience = PATIENCE * sqrt(greater(p->request.time_limit_ms / 1000, 1));
    for (int32_t idle = 0; idle < patience && !budget_expired(m.budget);) {
        double before = best->length;
        recombine(&m, best);
        if (best->length <= bound + ROUNDING) {
            return;
        }
        for (int32_t i = 0; i < 4 + best->count / 4 && !budget_expired(m.budget); i++) {
            shake(&m, best);
        }
        idle = best->length < before - ROUNDING ? 0 : idle + 1;
    }
    tour_measure(problem, best);
}
