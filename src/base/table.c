#include "base/table.h"

void table_clear(scope *s, table *t) {
    scope_free(s, t->slots);
    *t = (table){0};
}

static void enlarge(scope *s, table *t) {
    size_t capacity = t->capacity ? 2 * t->capacity : 256;
    table larger = {NEW_ZEROED(s, table_slot, capacity), t->count, capacity};
    for (size_t i = 0; i < t->capacity; i++) {
        if (t->slots[i].key) {
            *table_probe(&larger, t->slots[i].key) = t->slots[i];
        }
    }
    table_clear(s, t);
    *t = larger;
}

static void put(scope *s, table *t, table_slot entry) {
    if (2 * t->count >= t->capacity) {
        enlarge(s, t);
    }
    table_slot *slot = table_probe(t, entry.key);
    t->count += slot->key == 0;
    *slot = entry;
}

void table_put(scope *s, table *t, uint64_t key, double value) {
    put(s, t, (table_slot){.key = key, .value = value});
}

void table_put_index(scope *s, table *t, uint64_t key, int32_t index) {
    put(s, t, (table_slot){.key = key, .index = index});
}
