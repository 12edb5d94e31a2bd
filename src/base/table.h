/* A hash table with linear probing, from a key that is not zero to a number or an index.
 * All zero is empty. */
#pragma once

#include "base/random.h"
#include "base/scope.h"

typedef struct table_slot {
    uint64_t key;
    union {
        double value;
        int32_t index;
    };
} table_slot;

typedef struct table {
    table_slot *slots;
    size_t count, capacity;
} table;

/* For two indices, of which only the second may be negative. */
static inline uint64_t pair_key(int32_t first, int32_t second) {
    return (uint64_t)(first + 1) << 32 | (uint32_t)second;
}

static inline table_slot *table_probe(const table *t, uint64_t key) {
    size_t i = (key * 0x9E3779B97F4A7C15U) >> 36;
    while (t->slots[i &= t->capacity - 1].key != key && t->slots[i].key != 0) {
        i++;
    }
    return &t->slots[i];
}

/* NULL if absent. Valid until the next table_put(). */
static inline const double *table_get(const table *t, uint64_t key) {
    const table_slot *slot = t->capacity ? table_probe(t, key) : NULL;
    return slot && slot->key ? &slot->value : NULL;
}

/* Returns whether the key is present. If not, the index is -1. */
static inline bool table_get_index(const table *t, uint64_t key, int32_t *index) {
    const table_slot *slot = t->capacity ? table_probe(t, key) : NULL;
    *index = slot && slot->key ? slot->index : -1;
    return slot && slot->key;
}

void table_put(scope *s, table *t, uint64_t key, double value);
void table_put_index(scope *s, table *t, uint64_t key, int32_t index);
void table_clear(scope *s, table *t);
