/* Protected shapes are obstacles at whose corners the cable may not bend. */
#pragma once

#include "geometry/mesh/mesh.h"

/* For each corner of a mesh in which these loops are drawn, whether it is on one of them. */
const bool *find_protected_corners(scope *s, const mesh *m, const segment_list *loops);
