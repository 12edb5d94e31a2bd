/* Seeded random numbers that are the same on every machine: a counter through a bit mixer, as in
 * SplitMix (Steele, Lea and Flood, 2014). */
#pragma once

#include <stdint.h>

static inline uint64_t scramble(uint64_t x) {
    x = (x ^ (x >> 32)) * 0x9E3779B97F4A7C15U;
    x = (x ^ (x >> 29)) * 0xD6E8FEB86659FD93U;
    return x ^ (x >> 32);
}

static inline uint64_t random_bits(uint64_t *state) {
    return scramble(*state += 0x9E3779B97F4A7C15U);
}

static inline int32_t random_below(uint64_t *state, int32_t bound) {
    return (int32_t)((random_bits(state) >> 32) * (uint64_t)bound >> 32);
}

/* In [0, 1). */
static inline double random_unit(uint64_t *state) {
    return (double)(random_bits(state) >> 11) * 0x1p-53;
}
