/* Writes the free space of a mesh into the result, as polygons with holes. */
#pragma once

#include "plan/core/planner.h"

/* In the memory of the result. */
const tether_polygon *mesh_polygons(planner *p, const mesh *m, size_t *count);
