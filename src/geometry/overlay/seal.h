/* Closes the gaps that rounding opens between obstacles that touch. Fills the triangles between a
 * wall and each vertex that all but lies on it. */
#pragma once

#include "geometry/overlay/delaunay.h"

/* The widest such gap. Each side moves by up to 0.71 when its points go on the lattice and as much
 * in snap rounding, which makes 2.83 in all. */
#define HAIRLINE 3.5

/* The widest triangle that may be filled to close one: under a ten-millionth of the lattice. */
enum { SLIVER = 32 };

/* Takes the slivers along fixed edges out of a region, which has a flag for each half-edge. */
void seal_slivers(scope *s, const delaunay *d, bool *inside);
