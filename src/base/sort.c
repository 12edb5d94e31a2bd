#include "base/sort.h"

#include <stdlib.h>

int32_t *sort_order(scope *s, const uint32_t *keys, int32_t count) {
    int32_t *order = NEW(s, int32_t, count), *spare = NEW(s, int32_t, count);
    for (int32_t i = 0; i < count; i++) {
        order[i] = i;
    }
    for (int shift = 0; shift < 32; shift += 8) {
        int32_t starts[257] = {0};
        for (int32_t i = 0; i < count; i++) {
            starts[(keys[i] >> shift & 255) + 1]++;
        }
        for (int digit = 0; digit < 256; digit++) {
            starts[digit + 1] += starts[digit];
        }
        for (int32_t i = 0; i < count; i++) {
            spare[starts[keys[order[i]] >> shift & 255]++] = order[i];
        }
        int32_t *sorted = spare;
        spare = order;
        order = sorted;
    }
    scope_free(s, spare);
    return order;
}

static int compare_entries(const void *first, const void *second) {
    const heap_entry *a = first, *b = second;
    return a->key != b->key ? (a->key > b->key) - (a->key < b->key)
                            : (a->item > b->item) - (a->item < b->item);
}

void sort_entries(heap_entry *entries, int32_t count) {
    if (count > 1) {
        qsort(entries, (size_t)count, sizeof *entries, compare_entries);
    }
}
