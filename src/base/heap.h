/* A priority queue, least key first. All zero is empty. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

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

#endif
