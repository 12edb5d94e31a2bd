#include "gtsp/gtsp.h"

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

void tour_keep_shorter(const gtsp *c, tour *best, tour *other) {
    tour_measure(c, other);
    if (other->length < best->length) {
        tour_copy(best, other);
    }
}
