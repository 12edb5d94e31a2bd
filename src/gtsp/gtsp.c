#include "gtsp/gtsp.h"
#include "base/sort.h"

#include <string.h>

tour tour_open(scope *s, const gtsp *c) {
    tour t = {NEW(s, visit, c->count), 2, 0};
    t.visits[0] = (visit){0, c->sets[0].items[0], 0};
    t.visits[1] = (visit){c->count - 1, c->sets[c->count - 1].items[0], 0};
    tour_measure(c, &t);
    return t;
}

void tour_copy(tour *to, const tour *from) {
    memcpy(to->visits, from->visits, (size_t)from->count * sizeof *from->visits);
    to->count = from->count;
    to->length = from->length;
}

void tour_measure(const gtsp *c, tour *t) {
    t->length = 0;
    for (int32_t i = 1; i < t->count; i++) {
        t->visits[i].leg = c->cost(c->context, t->visits[i - 1].node, t->visits[i].node);
        t->length += t->visits[i].leg;
    }
}

void tour_insert(const gtsp *c, tour *t, int32_t position, int32_t set, int32_t node) {
    visit *at = &t->visits[position];
    memmove(at + 1, at, (size_t)(t->count++ - position) * sizeof *at);
    t->length -= at->leg;
    at[0] = (visit){set, node, c->cost(c->context, at[-1].node, node)};
    at[1].leg = c->cost(c->context, node, at[1].node);
    t->length += at[0].leg + at[1].leg;
}

typedef struct choice {
    int32_t node, before;
} choice;

void tour_choose_nodes(const gtsp *c, tour *t, budget *b) {
    scope *s = scope_open(b->scope);
    ARRAY(choice) choices = {0};
    ARRAY(heap_entry) reached = {0}; /* the cost to each choice; each layer cheapest first */
    PUSH(s, choices, (choice){t->visits[0].node, NONE});
    PUSH(s, reached, (heap_entry){0, 0});
    for (int32_t i = 1, layer = 0; i < t->count && !budget_tick(b); i++) {
        const index_list *set = &c->sets[t->visits[i].set];
        double bound = gtsp_bound(c, t->visits[i - 1].set, t->visits[i].set);
        int32_t next_layer = reached.count;
        for (int32_t k = 0; k < set->count; k++) {
            heap_entry best = {INFINITY, NONE};
            for (int32_t j = layer; j < next_layer && reached.items[j].key + bound < best.key;
                 j++) {
                heap_entry from = reached.items[j];
                from.key += c->cost(c->context, choices.items[from.item].node, set->items[k]);
                best = from.key < best.key ? from : best;
            }
            PUSH(s, reached, (heap_entry){best.key, choices.count});
            PUSH(s, choices, (choice){set->items[k], best.item});
            budget_tick(b);
        }
        layer = next_layer;
        sort_entries(reached.items + layer, reached.count - layer);
    }
    if (!b->expired && LAST(reached).key < t->length) {
        for (int32_t i = t->count - 1, at = choices.count - 1; i > 0;
             i--, at = choices.items[at].before) {
            t->visits[i].node = choices.items[at].node;
        }
        tour_measure(c, t);
    }
    scope_close(s);
}
