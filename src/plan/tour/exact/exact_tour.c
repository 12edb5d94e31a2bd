#include "plan/tour/exact/exact_tour.h"

#include "plan/tour/exact/dp_bounds.h"
#include "plan/tour/pools/ups.h"

#include <string.h>

/* The best known way to a node in a stage. */
typedef struct label {
    int32_t stage, column, before;
    double cost, ahead;
} label;

/* A move between two labels whose true cost is still to be found. */
typedef struct offer {
    int32_t from, to;
} offer;

typedef struct solver {
    scope *scope;
    pools *pools;
    const dp_bounds *dp_bounds;
    ARRAY(label) labels;
    int32_t level, next_level; /* where each begins among the labels */
    /* Labels, indexed like dp_bounds.ahead. One counts only if its stage and column match. */
    int32_t *slots;
    ARRAY(offer) offers;
    double ceiling;
    bool gave_up;
} solver;

static int32_t node_of(const solver *s, int32_t label_index) {
    return s->dp_bounds->ids[s->labels.items[label_index].column];
}

static void settle_offers(solver *s) {
    for (int32_t i = 0; i < s->offers.count; i++) {
        ups_want(s->pools, node_of(s, s->offers.items[i].from), node_of(s, s->offers.items[i].to));
    }
    s->gave_up |= !ups_shorten_wanted(s->pools);
    for (int32_t i = 0; i < s->offers.count && !s->gave_up; i++) {
        offer o = s->offers.items[i];
        double cost =
            s->labels.items[o.from].cost + ups_cost(s->pools, node_of(s, o.from), node_of(s, o.to));
        if (cost < s->labels.items[o.to].cost) {
            s->labels.items[o.to].cost = cost;
            s->labels.items[o.to].before = o.from;
        }
    }
    s->offers.count = 0;
}

static inline void relax(solver *s, label candidate, int32_t *slot, bool costs_are_exact) {
    bool is_fresh = *slot >= s->next_level && *slot < s->labels.count;
    label *known = &s->labels.items[is_fresh ? *slot : 0];
    if (!is_fresh || known->stage != candidate.stage || known->column != candidate.column) {
        *slot = s->labels.count;
        PUSH(s->scope, s->labels, candidate);
    } else if (!costs_are_exact) {
        *known = candidate.cost < known->cost ? candidate : *known;
    } else if (candidate.cost < known->cost - LENGTH_NOISE && candidate.before != known->before) {
        PUSH(s->scope, s->offers, (offer){candidate.before, *slot});
    }
}

/* Goes through every move from this level that the bounds leave under the ceiling. */
static void sweep(solver *s, bool costs_are_exact) {
    const dp_bounds *g = s->dp_bounds;
    for (int32_t from = s->level; from < s->next_level && !s->gave_up; from++) {
        label here = s->labels.items[from];
        stage_view next = dp_stage_view(g, here.stage);
        const float *row = g->rows[here.column];
        float room = (float)((s->ceiling - here.cost) / g->safety);
        for (int32_t i = 0; i < next.count; i++) {
            if (row[i] + next.ahead[i] < room) {
                int32_t column = next.first + i;
                relax(s,
                      (label){stage_after(g, here.stage, column), column, from, here.cost + row[i],
                              next.ahead[i] * g->safety},
                      &s->slots[next.ahead - g->ahead + i], costs_are_exact);
            }
        }
        if (s->offers.count >= MAX_OFFERS) {
            settle_offers(s);
        }
        s->gave_up |= budget_tick(&s->pools->planner->budget) || s->labels.count > MAX_LABELS;
    }
}

static void keep_beam(solver *s) {
    label *fresh = &s->labels.items[s->next_level], kept[BEAM_WIDTH];
    top_k beam = {.k = BEAM_WIDTH};
    for (int32_t i = 0; i < s->labels.count - s->next_level; i++) {
        top_k_offer(s->scope, &beam, fresh[i].cost + fresh[i].ahead, i);
    }
    for (int32_t i = 0; i < beam.kept.count; i++) {
        kept[i] = fresh[beam.kept.items[i].item];
    }
    memcpy(fresh, kept, (size_t)beam.kept.count * sizeof *kept);
    s->labels.count = s->next_level + beam.kept.count;
    scope_free(s->scope, beam.kept.items);
}

/* Each new label first gets the true cost of the move with the least bound, which rules out most
 * others. */
static void advance(solver *s, bool is_beam) {
    sweep(s, false);
    if (is_beam) {
        keep_beam(s);
    }
    for (int32_t to = s->next_level; to < s->labels.count; to++) {
        s->labels.items[to].cost = INFINITY;
        PUSH(s->scope, s->offers, (offer){s->labels.items[to].before, to});
    }
    settle_offers(s);
    if (!is_beam) {
        sweep(s, true);
        settle_offers(s);
    }
}

/* Returns a lower bound on the tours under the ceiling; the last label ends the best, if any. */
static double run_pass(solver *s, bool is_beam) {
    s->labels.count = s->level = 0;
    PUSH(s->scope, s->labels, (label){0, 0, NONE, 0, 0});
    double bound = 0;
    for (int32_t visits = 1; visits < s->pools->gtsp.count && s->level < s->labels.count;
         visits++) {
        s->next_level = s->labels.count;
        advance(s, is_beam);
        if (s->gave_up) {
            return bound;
        }
        int32_t kept = s->level = s->next_level;
        double least = s->ceiling;
        for (int32_t i = s->level; i < s->labels.count; i++) {
            label candidate = s->labels.items[i];
            if (candidate.cost + candidate.ahead < s->ceiling) {
                least = lesser(least, candidate.cost + candidate.ahead);
                s->labels.items[kept++] = candidate;
            }
        }
        s->labels.count = kept;
        bound = greater(bound, least);
    }
    return bound;
}

static void adopt_tour(solver *s, tour *best) {
    if (s->gave_up || s->level == s->labels.count) {
        return;
    }
    s->ceiling = LAST(s->labels).cost - LENGTH_NOISE;
    int32_t position = best->count = s->pools->gtsp.count;
    for (int32_t at = s->labels.count - 1; at != NONE; at = s->labels.items[at].before) {
        best->visits[--position] =
            (visit){s->dp_bounds->sets[s->labels.items[at].column], node_of(s, at), 0};
    }
    tour_measure(&s->pools->gtsp, best);
}

double exact_tour(pools *all, tour *best) {
    scope *memory = scope_open(all->planner->scope);
    int32_t set_count = all->gtsp.count, *sizes = NEW(memory, int32_t, set_count);
    index_list *lists = NEW_ZEROED(memory, index_list, set_count);
    for (int32_t set = 0; set < set_count; set++) {
        lists[set].count = sizes[set] = all->sets[set].count;
        lists[set].items =
            scope_copy(memory, all->sets[set].items, (size_t)sizes[set], sizeof(int32_t));
    }
    solver s = {.scope = memory, .pools = all, .ceiling = best->length - LENGTH_NOISE};
    s.dp_bounds = dp_is_affordable(all, sizes) ? dp_bounds_build(memory, all, lists) : NULL;
    double bound = 0;
    if (s.dp_bounds) {
        s.slots = NEW_ZEROED(memory, int32_t, s.dp_bounds->ahead_count);
        run_pass(&s, true);
        adopt_tour(&s, best);
        bound = run_pass(&s, false);
        adopt_tour(&s, best);
    }
    scope_close(memory);
    return bound;
}
