/* A fingerprint of a path's homotopy class. Each edge of the mesh stands for a random matrix of
 * determinant 1, its twin for the inverse, and a path for their product modulo 2^32. So homotopic
 * paths agree, and others all but never do. Only heuristics may rely on it. */
#pragma once

#include "base/random.h"
#include "geometry/mesh/mesh.h"

typedef struct homotopy {
    uint32_t a, b, c, d;
} homotopy;

#define HOMOTOPY_TRIVIAL ((homotopy){1, 0, 0, 1})

/* The path x, and then y. */
static inline homotopy homotopy_then(homotopy x, homotopy y) {
    return (homotopy){x.a * y.a + x.b * y.c, x.a * y.b + x.b * y.d, x.c * y.a + x.d * y.c,
                      x.c * y.b + x.d * y.d};
}

static inline homotopy homotopy_reversed(homotopy x) {
    return (homotopy){x.d, -x.b, -x.c, x.a};
}

static inline bool homotopy_equal(homotopy x, homotopy y) {
    return x.a == y.a && x.b == y.b && x.c == y.c && x.d == y.d;
}

/* Going into a triangle through its half-edge. */
static inline homotopy homotopy_of_edge(const mesh *m, int32_t edge) {
    int32_t twin = mesh_twin(m, edge);
    uint64_t bits = scramble((uint64_t)(edge < twin ? edge : twin) + 1);
    uint32_t x = (uint32_t)bits, y = (uint32_t)(bits >> 32), z = (uint32_t)scramble(bits);
    homotopy forwards = homotopy_then((homotopy){1 + x * y, x, y, 1}, (homotopy){1, z, 0, 1});
    return edge < twin ? forwards : homotopy_reversed(forwards);
}

static inline uint64_t homotopy_hash(homotopy x, uint64_t salt) {
    uint64_t first = ((uint64_t)x.a << 32 | x.b) * 0xD6E8FEB86659FD93U;
    return scramble((first ^ first >> 29) + ((uint64_t)x.c << 32 | x.d) +
                    salt * 0x9E3779B97F4A7C15U);
}
