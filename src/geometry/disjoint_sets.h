/* Union-find with path halving. A set is named by its least member, whose parent is itself. */
#pragma once

#include <stdint.h>

static inline int32_t set_of(int32_t *parents, int32_t member) {
    while (parents[member] != member) {
        member = parents[member] = parents[parents[member]];
    }
    return member;
}

static inline void join_sets(int32_t *parents, int32_t a, int32_t b) {
    a = set_of(parents, a);
    b = set_of(parents, b);
    parents[a > b ? a : b] = a < b ? a : b;
}

/* Replaces each parent by the number of its set, counted from 0, and returns how many there are. */
static inline int32_t number_sets(int32_t *parents, int32_t count) {
    int32_t sets = 0;
    for (int32_t i = 0; i < count; i++) {
        parents[i] = parents[i] == i ? sets++ : parents[parents[i]];
    }
    return sets;
}
