#include "gtsp/one_tree.h"

/* Larger: a tighter bound, later. The step halves after PATIENCE rounds without a gain. */
enum { MAX_ROUNDS = 300, PATIENCE = 8 };

typedef struct priced_tree {
    const gtsp *problem;
    double *prices, *gaps;
    int32_t *degrees, *nearest, *outside;
} priced_tree;

static double priced(const priced_tree *t, int32_t a, int32_t b) {
    return gtsp_bound(t->problem, a, b) + t->prices[a] + t->prices[b];
}

static double attach_end(priced_tree *t, int32_t end) {
    int32_t best = 1;
    for (int32_t set = 2; set + 1 < t->problem->count; set++) {
        best = priced(t, end, set) < priced(t, end, best) ? set : best;
    }
    t->degrees[best]++;
    return priced(t, end, best);
}

/* Prim's algorithm. */
static double cheapest_tree(priced_tree *t) {
    int32_t last = t->problem->count - 1, left = 0;
    double weight = 0;
    for (int32_t set = 1; set < last; set++) {
        weight -= 2 * t->prices[set];
        t->degrees[set] = 0;
        t->gaps[set] = INFINITY;
        t->outside[left++] = set;
    }
    for (int32_t joined = t->outside[--left]; left > 0;) {
        int32_t best = 0;
        for (int32_t i = 0; i < left; i++) {
            int32_t set = t->outside[i];
            double gap = priced(t, joined, set);
            if (gap < t->gaps[set]) {
                t->gaps[set] = gap;
                t->nearest[set] = joined;
            }
            best = t->gaps[set] < t->gaps[t->outside[best]] ? i : best;
        }
        joined = t->outside[best];
        t->outside[best] = t->outside[--left];
        weight += t->gaps[joined];
        t->degrees[joined]++;
        t->degrees[t->nearest[joined]]++;
    }
    return weight + attach_end(t, 0) + attach_end(t, last);
}

double gtsp_one_tree_bound(const gtsp *c, double known, budget *b) {
    scope *s = scope_open(b->scope);
    priced_tree t = {c,
                     NEW_ZEROED(s, double, c->count),
                     NEW(s, double, c->count),
                     NEW_ZEROED(s, int32_t, c->count),
                     NEW(s, int32_t, c->count),
                     NEW(s, int32_t, c->count)};
    double best = 0, stride = 0.5;
    for (int32_t round = 0, idle = 0; round < MAX_ROUNDS && (round == 0 || !budget_expired(b));
         round++) {
        double bound = cheapest_tree(&t), imbalance = 0;
        idle = bound > best ? 0 : idle + 1;
        stride *= idle % PATIENCE == PATIENCE - 1 ? 0.5 : 1;
        best = greater(best, bound);
        for (int32_t set = 1; set + 1 < c->count; set++) {
            imbalance += (t.degrees[set] - 2) * (t.degrees[set] - 2);
        }
        if (imbalance == 0 || best >= known) {
            break;
        }
        for (int32_t set = 1; set + 1 < c->count; set++) {
            t.prices[set] += stride * (known - bound) / imbalance * (t.degrees[set] - 2);
        }
    }
    scope_close(s);
    return best;
}
