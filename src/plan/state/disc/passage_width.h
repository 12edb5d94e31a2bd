/* How wide a disc may be to pass through triangles of the map's mesh.
 *
 * The width of a triangle is the distance from the vertex that a path goes around to the nearest
 * wall on its other side (Demyen and Buro, 2006). */
#pragma once

#include "geometry/taut/cover.h"

/* From one half-edge of a triangle to another, or `at_most` if that is less. */
double passage_width(const mesh *m, int32_t entry, int32_t exit, double at_most);

/* The least such width on the way between two nodes of a cover. */
double passage_narrowest(const cover *c, int32_t from, int32_t to, double at_most);
