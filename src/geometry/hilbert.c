#include "geometry/hilbert.h"

/* Points go through the levels in blocks, which the compiler turns into vector code. */
enum { BLOCK = 32, LEVELS = HILBERT_BITS / 2 };

/* The top LEVELS bits of a coordinate's 29, at the top of 16. */
static inline uint16_t leading_bits(int32_t coordinate) {
    return (uint16_t)((uint32_t)(coordinate + LATTICE_LIMIT) >> 13);
}

static void fill_block(uint16_t *x, uint16_t *y, uint32_t *keys) {
    for (int level = 0; level < LEVELS; level++) {
        for (int i = 0; i < BLOCK; i++) {
            uint16_t east = -(x[i] >> 15), north = -(y[i] >> 15); /* all ones, or zero */
            uint16_t mirror = east & ~north, swap = (x[i] ^ y[i]) & ~north;
            keys[i] = keys[i] << 2 | (uint16_t)((east & 3) ^ (north & 1));
            x[i] = (uint16_t)((x[i] ^ swap ^ mirror) << 1);
            y[i] = (uint16_t)((y[i] ^ swap ^ mirror) << 1);
        }
    }
}

uint32_t *hilbert_keys(scope *s, const point *points, int32_t count) {
    uint32_t *keys = NEW_ZEROED(s, uint32_t, count + BLOCK);
    for (int32_t first = 0; first < count; first += BLOCK) {
        uint16_t x[BLOCK] = {0}, y[BLOCK] = {0};
        for (int32_t i = 0; i < BLOCK && first + i < count; i++) {
            x[i] = leading_bits(points[first + i].x);
            y[i] = leading_bits(points[first + i].y);
        }
        fill_block(x, y, keys + first);
    }
    return keys;
}
