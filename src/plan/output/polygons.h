/* Writes the free space of a mesh into the result, as polygons with holes. */
#pragma once

#include "plan/core/planner.h"

void result_polygons(planner *p, const mesh *m);
