/* An order of points in which neighbours in the plane tend to stay together: the Hilbert curve.
 * Each level picks a quadrant, which gives two bits, and then mirrors the point so that the curve
 * in that quadrant lies like the whole. */
#pragma once

#include "geometry/lattice.h"

enum { HILBERT_BITS = 28 };

/* The position of each point along a Hilbert curve over the lattice. */
uint32_t *hilbert_keys(scope *s, const point *points, int32_t count);
