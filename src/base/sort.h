#ifndef BASE_SORT_H
#define BASE_SORT_H

#include "base/heap.h"

/* The indices of `keys` in ascending order of key; equal keys keep their order. */
int32_t *sort_order(scope *s, const uint32_t *keys, int32_t count);

/* Ascending by key, then by item. */
void sort_entries(heap_entry *entries, int32_t count);

#endif
