/* Sorting: a radix sort for integer keys, and the order of heap entries. */
#pragma once

#include "base/heap.h"

/* The indices of `keys` in ascending order of key; equal keys keep their order. */
int32_t *sort_order(scope *s, const uint32_t *keys, int32_t count);

/* Ascending by key, then by item. */
void sort_entries(heap_entry *entries, int32_t count);
