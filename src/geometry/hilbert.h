/* An order of points in which neighbours in the plane tend to stay together. */
#pragma once

#include "geometry/lattice.h"

enum { HILBERT_BITS = 28 };

/* The position of each point along a Hilbert curve over the lattice. */
uint32_t *hilbert_keys(scope *s, const point *points, int32_t count);
