/* Ruin and recreate under simulated annealing: cut a few stretches out of the tour near one set,
 * and put each set back at its cheapest place, with its cheapest node for that place. */
#include "base/clock.h"
#include "base/random.h"
#include "base/sort.h"
#include "gtsp/gtsp.h"

enum {
    NEIGHBOURS = 24,
    LONGEST_STRETCH = 10,
    MOST_STRETCHES = 3,
    BLINK_ONE_IN = 64,
    SHUN_ONE_IN = 16
};

/* As shares of a mean leg. */
static const double FIRST_HEAT = 0.5, LAST_HEAT = 0.01;

/* Of the time left, so that the caller can bring better nodes and search again. */
static const double TIME_SHARE = 0.35;

typedef struct searcher {
    const gtsp *problem;
    uint64_t *random;
    tour trial;
    int32_t *neighbours; /* for each set, itself and then the nearest others */
    int32_t neighbour_count;
    int32_t *positions, *old_nodes; /* by set */
    int32_t shunned;
    bool *marked;
    int32_t *removed, removed_count;
    double *floors;
} searcher;

static void find_neighbours(scope *memory, searcher *s) {
    const gtsp *c = s->problem;
    s->neighbour_count = c->count - 2 < NEIGHBOURS ? c->count - 2 : NEIGHBOURS;
    s->neighbours = NEW(memory, int32_t, c->count * s->neighbour_count);
    heap farthest = {0};
    for (int32_t set = 1; set + 1 < c->count; set++) {
        for (int32_t other = 1; other + 1 < c->count; other++) {
            double key = other == set ? 1 : -gtsp_bound(c, set, other);
            if (farthest.count == s->neighbour_count && key > heap_least(&farthest)) {
                heap_pop(&farthest);
            }
            if (farthest.count < s->neighbour_count) {
                heap_push(memory, &farthest, key, other);
            }
        }
        while (farthest.count > 0) {
            int32_t other = heap_pop(&farthest).item;
            s->neighbours[set * s->neighbour_count + farthest.count] = other;
        }
    }
}

static void mark_stretch(searcher *s, int32_t around, int32_t longest) {
    int32_t length = 1 + random_below(s->random, longest);
    int32_t first = around - random_below(s->random, length);
    for (int32_t i = first < 1 ? 1 : first; i < first + length && i + 1 < s->trial.count; i++) {
        int32_t set = s->trial.visits[i].set;
        if (!s->marked[set]) {
            s->marked[set] = true;
            s->removed[s->removed_count++] = set;
        }
    }
}

/* Reinsertion alone cannot turn a long stretch around, so now and then this joins two neighbours
 * that way, and the ruin mends both seams. */
static void reverse_between(searcher *s, int32_t a, int32_t b) {
    const gtsp *c = s->problem;
    visit *visits = s->trial.visits;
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

static void ruin(searcher *s) {
    for (int32_t i = 0; i < s->trial.count; i++) {
        s->positions[s->trial.visits[i].set] = i;
        s->old_nodes[s->trial.visits[i].set] = s->trial.visits[i].node;
    }
    int32_t seed = 1 + random_below(s->random, s->problem->count - 2);
    const int32_t *near = &s->neighbours[seed * s->neighbour_count];
    s->removed_count = 0;
    if (random_below(s->random, 4) == 0) {
        int32_t other = near[random_below(s->random, (s->neighbour_count + 1) / 2)];
        reverse_between(s, s->positions[seed], s->positions[other]);
    } else {
        int32_t stretches = 1 + random_below(s->random, MOST_STRETCHES);
        for (int32_t i = 0; i < s->neighbour_count && stretches > 0; i++) {
            if (!s->marked[near[i]]) {
                mark_stretch(s, s->positions[near[i]], LONGEST_STRETCH);
                stretches--;
            }
        }
    }
    tour_remove(s->problem, &s->trial, s->marked);
}

typedef struct insertion {
    double cost;
    int32_t position, node;
} insertion;

static void try_position(const searcher *s, int32_t set, int32_t position, insertion *best) {
    const gtsp *c = s->problem;
    const visit *after = &s->trial.visits[position];
    double onward = gtsp_bound(c, set, after->set);
    for (int32_t k = 0; k < c->sets[set].count; k++) {
        int32_t node = c->sets[set].items[k];
        if (node == s->shunned) {
            continue;
        }
        double cost = c->cost(c->context, after[-1].node, node) - after->leg;
        if (cost + onward < best->cost &&
            (cost += c->cost(c->context, node, after->node)) < best->cost) {
            *best = (insertion){cost, position, node};
        }
    }
}

static void reinsert(searcher *s, int32_t set) {
    const double *bounds = &s->problem->bounds[(size_t)set * (size_t)s->problem->count];
    const visit *visits = s->trial.visits;
    int32_t likeliest = 1;
    for (int32_t i = 1; i < s->trial.count; i++) {
        s->floors[i] = bounds[visits[i - 1].set] + bounds[visits[i].set] - visits[i].leg;
        likeliest = s->floors[i] < s->floors[likeliest] ? i : likeliest;
    }
    /* Always taking the cheapest node could never lead to two that are only good together. */
    const index_list *nodes = &s->problem->sets[set];
    s->shunned =
        nodes->count > 1 && random_below(s->random, SHUN_ONE_IN) == 0 ? s->old_nodes[set] : NONE;
    insertion best = {INFINITY, NONE, NONE};
    if (s->trial.count == 2 || random_below(s->random, BLINK_ONE_IN) != 0) {
        try_position(s, set, likeliest, &best);
    }
    for (int32_t i = 1; i < s->trial.count; i++) {
        if (s->floors[i] < best.cost && i != likeliest) {
            try_position(s, set, i, &best);
        }
    }
    tour_insert(s->problem, &s->trial, best.position, set, best.node);
    s->marked[set] = false;
}

void gtsp_lns(const gtsp *c, tour *t, int32_t rounds, uint64_t *random, budget *b) {
    scope *memory = scope_open(b->scope);
    searcher s = {.problem = c,
                  .random = random,
                  .trial = tour_open(memory, c),
                  .positions = NEW(memory, int32_t, c->count),
                  .old_nodes = NEW(memory, int32_t, c->count),
                  .marked = NEW_ZEROED(memory, bool, c->count),
                  .removed = NEW(memory, int32_t, c->count),
                  .floors = NEW(memory, double, c->count)};
    find_neighbours(memory, &s);
    tour current = tour_open(memory, c);
    tour_copy(&current, t);
    double began = clock_ms(), allowed_ms = TIME_SHARE * (b->deadline_ms + b->credit_ms - began);
    for (int32_t round = 0; !budget_expired(b); round++) {
        /* A search that is cut off while it is still hot has gained little. */
        double cooled = greater((double)round / rounds, (clock_ms() - began) / allowed_ms);
        if (cooled >= 1) {
            break;
        }
        tour_copy(&s.trial, &current);
        ruin(&s);
        random_shuffle(random, s.removed, s.removed_count);
        for (int32_t i = 0; i < s.removed_count; i++) {
            reinsert(&s, s.removed[i]);
        }
        double heat = t->length / c->count * FIRST_HEAT * pow(LAST_HEAT / FIRST_HEAT, cooled);
        if (s.trial.length < current.length - heat * log(1 - random_unit(random))) {
            tour_copy(&current, &s.trial);
        }
        if (current.length < t->length * (1 - 1e-12)) {
            tour_copy(t, &current);
        }
    }
    tour_choose_nodes(c, t, b);
    scope_close(memory);
}
