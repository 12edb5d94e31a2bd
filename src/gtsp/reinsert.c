#include "gtsp/reinsert.h"

#include "base/random.h"

void reinserter_open(reinserter *r) {
    r->trial = tour_open(r->scope, r->problem);
    r->is_removed = NEW_ZEROED(r->scope, bool, r->problem->count);
}

void ruin_mark(reinserter *r, int32_t first, int32_t count) {
    for (int32_t i = first < 1 ? 1 : first; i < first + count && i + 1 < r->trial.count; i++) {
        int32_t set = r->trial.visits[i].set;
        if (!r->is_removed[set]) {
            r->is_removed[set] = true;
            PUSH(r->scope, r->removed, set);
        }
    }
}

void ruin_remove(reinserter *r, uint64_t *random) {
    const gtsp *c = r->problem;
    tour *t = &r->trial;
    int32_t kept = 1;
    bool after_gap = false;
    t->length = 0;
    for (int32_t i = 1; i < t->count; i++) {
        visit here = t->visits[i];
        if (!r->is_removed[here.set]) {
            here.leg =
                after_gap ? c->cost(c->context, t->visits[kept - 1].node, here.node) : here.leg;
            t->visits[kept++] = here;
            t->length += here.leg;
        }
        after_gap = r->is_removed[here.set];
    }
    t->count = kept;
    random_shuffle(random, r->removed.items, r->removed.count);
}

/* Positions are tried in the order of a lower bound on what they add. */
static void reinsert(reinserter *r, int32_t set) {
    const gtsp *c = r->problem;
    const visit *visits = r->trial.visits;
    r->positions.count = 0;
    for (int32_t i = 1; i < r->trial.count; i++) {
        if (!c->ordered || (visits[i - 1].set < set && set < visits[i].set)) {
            double least =
                gtsp_bound(c, set, visits[i - 1].set) + gtsp_bound(c, set, visits[i].set);
            heap_push(r->scope, &r->positions, least - visits[i].leg, i);
        }
    }
    heap_entry best = {INFINITY, NONE};
    int32_t chosen = NONE;
    for (int tried = 0; tried < r->positions_tried && heap_least(&r->positions) < best.key;
         tried++) {
        const visit *after = &visits[heap_pop(&r->positions).item];
        int32_t node = r->choose(r->context, set, after, best.key + after->leg);
        double cost = node == NONE ? INFINITY
                                   : c->cost(c->context, after[-1].node, node) +
                                         c->cost(c->context, node, after->node) - after->leg;
        if (cost < best.key) {
            best = (heap_entry){cost, (int32_t)(after - visits)};
            chosen = node;
        }
    }
    tour_insert(c, &r->trial, best.item, set, chosen);
}

void ruin_recreate(reinserter *r) {
    for (int32_t i = 0; i < r->removed.count; i++) {
        reinsert(r, r->removed.items[i]);
        r->is_removed[r->removed.items[i]] = false;
    }
    r->removed.count = 0;
}
