/* Brings one of a request's lists of shapes onto the lattice, and passes its warnings on. */
#pragma once

#include "map/shapes/circle.h"
#include "plan/core/planner.h"

/* `name` is the request's field. Unless `masks` is NULL, it gets the loops of reused grids. */
segment_list request_shapes(planner *p, const char *name, const tether_shape *shapes, size_t count,
                            circle_tolerance allowed, segment_list *masks);
