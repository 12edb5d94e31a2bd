/* Takes some goals out of the tour and searches the map for their best states on putting them
 * back. Every state met on the way joins a pool, and the pools are recombined in between. */
#include "plan/cover/taut_tree.h"
#include "plan/tour/exact_tour.h"
#include "plan/tour/pool_growth.h"
#include "plan/tour/shortcuts.h"

enum {
    MOST_SHAKEN = 8,
    MOST_RESTARTED = 64,
    MOST_RECOMBINED_EXACTLY = 10,
    PLACES_TRIED = 3,
    SEARCH_ROUNDS_PER_GOAL = 24
};
/* Fresh starts without progress after which the tour counts as converged, at a time limit of 1 s.
 */
enum { PATIENCE = 12 };

typedef struct improver {
    pool_growth *growth;
    pools *pools;
    const gtsp *problem;
    budget *budget;
    tour trial;
    bool *marked;
    int32_t *removed;
    double bound;
    heap places;
    int32_t pools_recombined;
    bool is_large;
} improver;

/* Gives each goal the best state between its neighbours, until none changes. */
static void descend(improver *m, tour *t) {
    for (bool changed = true; changed;) {
        changed = false;
        for (visit *c = t->visits + 1; c + 1 < t->visits + t->count && !budget_tick(m->budget);
             c++) {
            int32_t node = pool_add_between(m->growth, c->set, c[-1].node, c[1].node);
            if (node == c->node) {
                continue;
            }
            double in = pools_cost(m->pools, c[-1].node, node),
                   out = pools_cost(m->pools, node, c[1].node);
            if (in + out < c[0].leg + c[1].leg - LENGTH_NOISE) {
                t->length += in + out - c[0].leg - c[1].leg;
                *c = (visit){c->set, node, in};
                c[1].leg = out;
                changed = true;
            }
        }
    }
}

/* In the best state found for the place, unless a stop is `forced` on it. */
static void reinsert(improver *m, int32_t set, int32_t forced) {
    const visit *visits = m->trial.visits;
    m->places.count = 0;
    for (int32_t i = 1; i < m->trial.count; i++) {
        if (!m->pools->ordered || (visits[i - 1].set < set && set < visits[i].set)) {
            double floor = gtsp_bound(m->problem, set, visits[i - 1].set) +
                           gtsp_bound(m->problem, set, visits[i].set) - visits[i].leg;
            heap_push(m->budget->scope, &m->places, floor, i);
        }
    }
    double least = INFINITY;
    int32_t position = NONE, chosen = NONE;
    for (int tried = 0;
         tried < (m->budget->expired ? 1 : PLACES_TRIED) && heap_least(&m->places) < least;
         tried++) {
        const visit *after = &visits[heap_pop(&m->places).item];
        int32_t node =
            forced != NONE ? forced : pool_add_between(m->growth, set, after[-1].node, after->node);
        double cost = pools_cost(m->pools, after[-1].node, node) +
                      pools_cost(m->pools, node, after->node) - after->leg;
        if (cost < least) {
            least = cost;
            position = (int32_t)(after - visits);
            chosen = node;
        }
    }
    tour_insert(m->problem, &m->trial, position, set, chosen);
    m->marked[set] = false;
}

/* Rebuilds a stretch of `from` in the trial tour. */
static void rebuild(improver *m, const tour *from, int32_t fewest, int32_t most) {
    uint64_t *random = &m->growth->random;
    int32_t goals = from->count - 2;
    int32_t count = fewest + random_below(random, (goals < most ? goals : most) - fewest + 1);
    int32_t first = 1 + random_below(random, goals - count + 1);
    tour_copy(&m->trial, from);
    for (int32_t i = 0; i < count; i++) {
        m->marked[m->removed[i] = from->visits[first + i].set] = true;
    }
    tour_remove(m->problem, &m->trial, m->marked);
    random_shuffle(random, m->removed, count);
    /* The others follow the first one back, which need not be best off in its own best state. */
    const index_list *pool = &m->problem->sets[m->removed[0]];
    bool is_forced = count > 1 && fewest > 1 && random_below(random, 4) != 0;
    int32_t forced = is_forced ? pool->items[random_below(random, pool->count)] : NONE;
    for (int32_t i = 0; i < count; i++) {
        reinsert(m, m->removed[i], i == 0 ? forced : NONE);
    }
}

static void keep_shorter(tour *kept, const tour *other) {
    if (other->length < kept->length - LENGTH_NOISE) {
        tour_copy(kept, other);
    }
}

static void polish(improver *m, tour *t) {
    do {
        descend(m, t);
    } while (take_shortcuts(m->growth, t));
}

static void recombine(improver *m, tour *t) {
    if (!m->is_large && m->pools_recombined != m->pools->all.count) {
        m->pools_recombined = m->pools->all.count;
        m->is_large = exact_tour(m->pools, INFINITY, t) == 0;
    }
    if (m->is_large && m->pools->ordered) {
        tour_choose_nodes(m->problem, t, m->budget);
    } else if (m->is_large) {
        gtsp_lns(m->problem, t, SEARCH_ROUNDS_PER_GOAL * t->count, &m->growth->random, m->budget);
    }
}

static void shake(improver *m, tour *t) {
    for (int32_t i = 0; i < 2 + t->count / 4 && !budget_expired(m->budget); i++) {
        rebuild(m, t, 1, MOST_SHAKEN);
        descend(m, &m->trial);
        keep_shorter(t, &m->trial);
    }
}

static void converge(improver *m, tour *t) {
    for (double before = INFINITY; t->length < before - ROUNDING && !budget_expired(m->budget);) {
        before = t->length;
        recombine(m, t);
        polish(m, t);
        if (t->length <= m->bound + ROUNDING) {
            return;
        }
        shake(m, t);
    }
}

static improver improver_open(pool_growth *r, double bound) {
    planner *p = r->pools->planner;
    const gtsp *problem = &r->pools->gtsp;
    return (improver){.growth = r,
                      .pools = r->pools,
                      .problem = problem,
                      .budget = &p->budget,
                      .bound = bound,
                      .trial = tour_open(p->scope, problem),
                      .marked = NEW_ZEROED(p->scope, bool, problem->count),
                      .removed = NEW(p->scope, int32_t, problem->count),
                      .is_large =
                          !r->pools->ordered && problem->count > MOST_RECOMBINED_EXACTLY + 2};
}

void improve_tour(pool_growth *r, tour *best, double bound) {
    improver m = improver_open(r, bound);
    converge(&m, best);
    tour_measure(m.problem, best);
}

void restart_tour(pool_growth *r, tour *best, double bound) {
    improver m = improver_open(r, bound);
    planner *p = r->pools->planner;
    tour fresh = tour_open(p->scope, m.problem);
    double patience = PATIENCE * sqrt(greater(p->request.time_limit_ms / 1000, 1));
    for (int32_t idle = 0;
         idle < patience && best->length > bound + ROUNDING && !budget_expired(m.budget); idle++) {
        double before = best->length;
        rebuild(&m, best, best->count <= MOST_RESTARTED ? (best->count - 1) / 2 : MOST_SHAKEN,
                MOST_RESTARTED);
        tour_copy(&fresh, &m.trial);
        polish(&m, &fresh);
        if (m.is_large && !m.pools->ordered) {
            converge(&m, &fresh);
        }
        keep_shorter(best, &fresh);
        if (!m.is_large && (best->length < before || idle % 4 == 3)) {
            converge(&m, best);
        }
        idle = best->length < before - ROUNDING ? -1 : idle;
    }
    tour_measure(m.problem, best);
}
