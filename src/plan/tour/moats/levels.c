#include "plan/tour/moats/levels.h"

#include "base/sort.h"
#include "geometry/disjoint_sets.h"
#include "plan/tour/moats/tuning.h"

#include <string.h>

typedef struct priced_tree {
    double weight; /* of the tree and its longest edge again, less twice the prices */
    double longest;
    int32_t *excess; /* each site's degree, less two */
} priced_tree;

/* Kruskal's algorithm. Priced lengths may be negative, so they are shifted to fit the sort. */
static void cheapest_tree(scope *parent, const steiner_problem *near, const double *prices,
                          priced_tree *t) {
    scope *s = scope_open(parent);
    int32_t *parents = NEW(s, int32_t, near->node_count);
    uint32_t *keys = NEW(s, uint32_t, near->edges.count);
    t->weight = 0;
    for (int32_t i = 0; i < near->node_count; i++) {
        parents[i] = i;
        t->excess[i] = -2;
        t->weight -= 2 * prices[i];
    }
    for (int32_t i = 0; i < near->edges.count; i++) {
        const steiner_edge *e = &near->edges.items[i];
        keys[i] = (uint32_t)greater(
            lesser((e->length + prices[e->ends[0]] + prices[e->ends[1]]) / 16 + 0x1p31, UINT32_MAX),
            0);
    }
    const int32_t *order = sort_order(s, keys, near->edges.count);
    for (int32_t i = 0, left = near->node_count - 1; i < near->edges.count && left > 0; i++) {
        const steiner_edge *e = &near->edges.items[order[i]];
        int32_t a = set_of(parents, e->ends[0]), b = set_of(parents, e->ends[1]);
        if (a != b) {
            int32_t times = --left > 0 ? 1 : 2;
            parents[a] = b;
            t->longest = e->length + prices[e->ends[0]] + prices[e->ends[1]];
            t->weight += times * t->longest;
            t->excess[e->ends[0]] += times;
            t->excess[e->ends[1]] += times;
        }
    }
    scope_close(s);
}

double levels_from_spanning_trees(const steiner_problem *near, double *levels, budget *b) {
    scope *s = scope_open(b->scope);
    int32_t count = near->node_count;
    double *prices = NEW_ZEROED(s, double, count), best = -INFINITY, last_meeting = 0,
           stride = TREE_STRIDE;
    priced_tree t = {.excess = NEW(s, int32_t, count)};
    for (int32_t round = 0, idle = 0; round == 0 || (round < TREE_ROUNDS && !budget_expired(b));
         round++) {
        cheapest_tree(s, near, prices, &t);
        idle = t.weight > best ? 0 : idle + 1;
        stride *= idle % TREE_PATIENCE == TREE_PATIENCE - 1 ? 0.5 : 1;
        if (t.weight > best) {
            best = t.weight;
            last_meeting = t.longest / 2;
            memcpy(levels, prices, (size_t)count * sizeof *prices);
        }
        double imbalance = 1;
        for (int32_t i = 0; i < count; i++) {
            imbalance += t.excess[i] * t.excess[i];
        }
        for (int32_t i = 0; i < count; i++) {
            prices[i] += stride * best / imbalance * t.excess[i];
        }
    }
    scope_close(s);
    return last_meeting;
}
