#include "gtsp/lns.h"

#include "base/clock.h"
#include "base/random.h"
#include "gtsp/reinsert.h"

/* Larger: leaves more local optima, with fewer rounds a second. */
enum { NEIGHBOURS = 24, LONGEST_STRETCH = 10, MOST_STRETCHES = 3, BAN_ONE_IN = 16 };

/* As shares of a mean leg. */
static const double FIRST_TEMPERATURE = 0.5, LAST_TEMPERATURE = 0.01;

/* Of the time left, so that the caller can bring better nodes and search again. */
static const double TIME_SHARE = 0.35;

typedef struct searcher {
    reinserter ruin;
    uint64_t *random;
    int32_t *neighbours; /* for each set, itself and then the nearest others */
    int32_t neighbour_count;
    int32_t *positions, *banned; /* by set */
} searcher;

static void find_neighbours(scope *memory, searcher *s, const gtsp *c) {
    top_k nearest = {.k = c->count - 2 < NEIGHBOURS ? c->count - 2 : NEIGHBOURS};
    s->neighbour_count = nearest.k;
    s->neighbours = NEW(memory, int32_t, c->count * nearest.k);
    for (int32_t set = 1; set + 1 < c->count; set++) {
        for (int32_t other = 1; other + 1 < c->count; other++) {
            top_k_offer(memory, &nearest, other == set ? -1 : gtsp_bound(c, set, other), other);
        }
        for (int32_t rank = nearest.k - 1; rank >= 0; rank--) {
            s->neighbours[set * nearest.k + rank] = heap_pop(&nearest.kept).item;
        }
    }
}

static void mark_stretch(searcher *s, int32_t around, int32_t longest) {
    int32_t length = 1 + random_below(s->random, longest);
    ruin_mark(&s->ruin, around - random_below(s->random, length), length);
}

/* Reinsertion alone cannot turn a long stretch around. So this makes a 2-opt move that joins two
 * neighbours, and marks both of its ends for reinsertion. */
static void reverse_between(searcher *s, int32_t a, int32_t b) {
    const gtsp *c = s->ruin.problem;
    visit *visits = s->ruin.trial.visits;
    int32_t shift = random_below(s->random, 2);
    int32_t first = (a < b ? a : b) + shift, last = (a < b ? b : a) + shift - 1;
    if (first >= last) {
        return;
    }
    visits_reverse(visits + first, visits + last);
    for (int32_t i = last; i > first; i--) {
        visits[i].leg = visits[i - 1].leg;
    }
    visits[first].leg = c->cost(c->context, visits[first - 1].node, visits[first].node);
    visits[last + 1].leg = c->cost(c->context, visits[last].node, visits[last + 1].node);
    mark_stretch(s, first, 4);
    mark_stretch(s, last, 4);
}

static void ruin(searcher *s, const tour *current) {
    const gtsp *c = s->ruin.problem;
    for (int32_t i = 0; i < current->count; i++) {
        s->positions[current->visits[i].set] = i;
    }
    int32_t seed = 1 + random_below(s->random, c->count - 2);
    const int32_t *near = &s->neighbours[seed * s->neighbour_count];
    if (random_below(s->random, 4) == 0) {
        int32_t other = near[random_below(s->random, (s->neighbour_count + 1) / 2)];
        reverse_between(s, s->positions[seed], s->positions[other]);
    } else {
        int32_t stretches = 1 + random_below(s->random, MOST_STRETCHES);
        for (int32_t i = 0; i < s->neighbour_count && stretches > 0; i++) {
            if (!s->ruin.is_removed[near[i]]) {
                mark_stretch(s, s->positions[near[i]], LONGEST_STRETCH);
                stretches--;
            }
        }
    }
    ruin_remove(&s->ruin, s->random);
    /* Always taking the cheapest node could never lead to two that are only good together. */
    for (int32_t i = 0; i < s->ruin.removed.count; i++) {
        int32_t set = s->ruin.removed.items[i];
        bool bans = c->sets[set].count > 1 && random_below(s->random, BAN_ONE_IN) == 0;
        s->banned[set] = bans ? current->visits[s->positions[set]].node : NONE;
    }
}

static int32_t cheapest_node(void *context, int32_t set, const visit *after, double enough) {
    const searcher *s = context;
    const gtsp *c = s->ruin.problem;
    double onward = gtsp_bound(c, set, after->set);
    heap_entry best = {enough, NONE};
    for (int32_t k = 0; k < c->sets[set].count; k++) {
        int32_t node = c->sets[set].items[k];
        double cost = node == s->banned[set] ? INFINITY : c->cost(c->context, after[-1].node, node);
        cost += cost + onward < best.key ? c->cost(c->context, node, after->node) : INFINITY;
        best = cost < best.key ? (heap_entry){cost, node} : best;
    }
    return best.item;
}

void gtsp_lns(const gtsp *c, tour *t, int32_t rounds, uint64_t *random, budget *b) {
    scope *memory = scope_open(b->scope);
    searcher s = {.ruin = {memory, c, cheapest_node, &s, .positions_tried = c->count},
                  .random = random,
                  .positions = NEW(memory, int32_t, c->count),
                  .banned = NEW(memory, int32_t, c->count)};
    reinserter_open(&s.ruin);
    find_neighbours(memory, &s, c);
    tour current = tour_open(memory, c), *trial = &s.ruin.trial;
    tour_copy(&current, t);
    double began = clock_ms(), allowed_ms = TIME_SHARE * (b->deadline_ms + b->credit_ms - began);
    for (int32_t round = 0; !budget_expired(b); round++) {
        /* A search that is cut off while it is still hot has gained little. */
        double cooled = greater((double)round / rounds, (clock_ms() - began) / allowed_ms);
        if (cooled >= 1) {
            break;
        }
        tour_copy(trial, &current);
        ruin(&s, &current);
        ruin_recreate(&s.ruin);
        double temperature = FIRST_TEMPERATURE * pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, cooled);
        if (trial->length <
            current.length - t->length / c->count * temperature * log(1 - random_unit(random))) {
            tour_copy(&current, trial);
        }
        if (current.length < t->length * (1 - 1e-12)) {
            tour_copy(t, &current);
        }
    }
    tour_choose_nodes(c, t, b);
    scope_close(memory);
}
