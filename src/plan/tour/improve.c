#include "plan/tour/improve.h"

#include "gtsp/reinsert.h"
#include "plan/tour/exact_tour.h"
#include "plan/tour/shortcuts.h"
#include "plan/tour/ups.h"

typedef struct improver {
    pool_growth *growth;
    pools *pools;
    budget *budget;
    reinserter ruin;

    double bound;
    int32_t nodes_recombined;
    bool is_large; /* too large to recombine exactly */
} improver;

/* Gives each goal the best state between its neighbours, until none changes. */
static void choose_best_between(improver *m, tour *t) {
    for (bool changed = true; changed;) {
        changed = false;
        for (visit *c = t->visits + 1; c + 1 < t->visits + t->count && !budget_tick(m->budget);
             c++) {
            int32_t node = pool_add_between(m->growth, c->set, c[-1].node, c[1].node);
            if (node == c->node) {
                continue;
            }
            double in = ups_cost(m->pools, c[-1].node, node),
                   out = ups_cost(m->pools, node, c[1].node);
            if (in + out < c[0].leg + c[1].leg - LENGTH_NOISE) {
                t->length += in + out - c[0].leg - c[1].leg;
                *c = (visit){c->set, node, in};
                c[1].leg = out;
                changed = true;
            }
        }
    }
}

static int32_t search_for_node(void *context, int32_t set, const visit *after, double enough) {
    const improver *m = context;
    if (m->budget->expired && enough < INFINITY) {
        return NONE;
    }
    return pool_add_between(m->growth, set, after[-1].node, after->node);
}

/* Copies a tour into the trial, without a stretch of some goals. */
static void ruin_stretch(improver *m, const tour *from) {
    uint64_t *random = &m->growth->random;
    int32_t goals = from->count - 2;
    int32_t count = 1 + random_below(random, goals < MOST_RUINED ? goals : MOST_RUINED);
    tour_copy(&m->ruin.trial, from);
    ruin_mark(&m->ruin, 1 + random_below(random, goals - count + 1), count);
    ruin_remove(&m->ruin, random);
}

static void keep_shorter(tour *kept, const tour *other) {
    if (other->length < kept->length - LENGTH_NOISE) {
        tour_copy(kept, other);
    }
}

static void local_search(improver *m, tour *t) {
    do {
        choose_best_between(m, t);
    } while (take_shortcuts(m->growth, t));
}

static void recombine(improver *m, tour *t) {
    if (!m->is_large && m->nodes_recombined != m->pools->all.count) {
        m->nodes_recombined = m->pools->all.count;
        m->is_large = exact_tour(m->pools, INFINITY, t) == 0;
    }
    if (m->is_large) {
        tour_choose_nodes(m->ruin.problem, t, m->budget);
    }
}

static void ruin_and_recreate(improver *m, tour *t) {
    for (int32_t i = 0; i < 2 + t->count / 4 && !budget_expired(m->budget); i++) {
        ruin_stretch(m, t);
        ruin_recreate(&m->ruin);
        choose_best_between(m, &m->ruin.trial);
        keep_shorter(t, &m->ruin.trial);
    }
}

static void converge(improver *m, tour *t) {
    for (double before = INFINITY; t->length < before - ROUNDING && !budget_expired(m->budget);) {
        before = t->length;
        recombine(m, t);
        local_search(m, t);
        if (t->length <= m->bound + ROUNDING) {
            return;
        }
        ruin_and_recreate(m, t);
    }
}

static improver *improver_open(pool_growth *r, double bound) {
    planner *p = r->pools->planner;
    const gtsp *problem = &r->pools->gtsp;
    improver *m = NEW(p->scope, improver, 1);
    *m = (improver){r,
                    r->pools,
                    &p->budget,
                    {p->scope, problem, search_for_node, m, .positions_tried = POSITIONS_TRIED},
                    .bound = bound,
                    .is_large = !problem->ordered && problem->count > MOST_RECOMBINED_EXACTLY + 2};
    reinserter_open(&m->ruin);
    return m;
}

void improve_tour(pool_growth *r, tour *best, double bound) {
    improver *m = improver_open(r, bound);
    converge(m, best);
    tour_measure(m->ruin.problem, best);
}

void complete_tour(pool_growth *r, const tour *partial, tour *best) {
    improver *m = improver_open(r, 0);
    reinserter *ruin = &m->ruin;
    tour_copy(&ruin->trial, partial);
    for (int32_t set = 1; set < pools_last_set(r->pools); set++) {
        bool is_missing = true;
        for (int32_t i = 0; i < partial->count; i++) {
            is_missing &= partial->visits[i].set != set;
        }
        if (is_missing) {
            PUSH(ruin->scope, ruin->removed, set);
        }
    }
    bool is_whole = ruin->removed.count == 0;
    ruin_recreate(ruin);
    if (!is_whole) {
        local_search(m, &ruin->trial);
    }
    tour_measure(ruin->problem, &ruin->trial);
    keep_shorter(best, &ruin->trial);
    if (!is_whole) {
        recombine(m, best);
    }
}
