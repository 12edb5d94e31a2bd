/* A binary heap, least key first. All zero is empty. */
#pragma once

#include "base/scope.h"

#include <math.h>

typedef struct heap_entry {
    double key;
    int32_t item;
} heap_entry;

typedef ARRAY(heap_entry) heap;

static inline double heap_least(const heap *h) {
    return h->count ? h->items[0].key : INFINITY;
}

static inline void heap_push(scope *s, heap *h, double key, int32_t item) {
    int32_t hole = h->count;
    PUSH(s, *h, (heap_entry){key, item});
    while (hole > 0 && h->items[(hole - 1) / 2].key > key) {
        h->items[hole] = h->items[(hole - 1) / 2];
        hole = (hole - 1) / 2;
    }
    h->items[hole] = (heap_entry){key, item};
}

static inline heap_entry heap_pop(heap *h) {
    heap_entry *items = h->items;
    heap_entry least = items[0], moved = items[--h->count];
    int32_t hole = 0;
    for (int32_t child = 1; child < h->count; child = 2 * hole + 1) {
        child += items[child + 1].key < items[child].key;
        if (items[child].key >= moved.key) {
            break;
        }
        items[hole] = items[child];
        hole = child;
    }
    items[hole] = moved;
    return least;
}

/* The k entries with the least keys among those offered. Start with only k set. */
typedef struct top_k {
    int32_t k;
    heap kept; /* with negated keys, so that the greatest is the first to go */
} top_k;

/* What a key must be under to be kept. */
static inline double top_k_limit(const top_k *t) {
    return t->kept.count < t->k ? INFINITY : -heap_least(&t->kept);
}

static inline void top_k_offer(scope *s, top_k *t, double key, int32_t item) {
    if (key < top_k_limit(t)) {
        heap_push(s, &t->kept, -key, item);
    }
    if (t->kept.count > t->k) {
        heap_pop(&t->kept);
    }
}
