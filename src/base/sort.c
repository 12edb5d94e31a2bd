#include "base/sort.h"

#include <stdlib.h>

/* Up to this many, counting the lesser keys for each beats the radix sort's fixed cost. */
enum { FEW_KEYS = 48 };

static void sort_few(const uint32_t *keys, int32_t *order, int32_t count) {
    for (int32_t i = 0; i < count; i++) {
        int32_t rank = 0;
        for (int32_t k = 0; k < count; k++) {
            rank += (keys[k] < keys[i]) | ((keys[k] == keys[i]) & (k < i));
        }
        order[rank] = i;
    }
}

/* A radix sort, least byte first. */
int32_t *sort_order(scope *s, const uint32_t *keys, int32_t count) {
    int32_t *order = NEW(s, int32_t, count);
    if (count <= FEW_KEYS) {
        sort_few(keys, order, count);
        return order;
    }
    int32_t *spare = NEW(s, int32_t, count), ends[4][256] = {{0}}, totals[4] = {0};
    for (int32_t i = 0; i < count; i++) {
        order[i] = i;
        for (int byte = 0; byte < 4; byte++) {
            ends[byte][keys[i] >> 8 * byte & 255]++;
        }
    }
    for (int digit = 0; digit < 256; digit++) {
        for (int byte = 0; byte < 4; byte++) {
            ends[byte][digit] = totals[byte] += ends[byte][digit];
        }
    }
    for (int byte = 0; byte < 4; byte++) {
        for (int32_t i = count - 1; i >= 0; i--) {
            spare[--ends[byte][keys[order[i]] >> 8 * byte & 255]] = order[i];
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
