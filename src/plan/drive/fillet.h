/* Rounds off the sharp bends that remain where one limit on a path's clearance gives way to
 * another: behind a door, near a stop, at a fork of the medial axis. */
#pragma once

#include "geometry/mesh/mesh.h"

/* Each curve lies in the empty disc around its bend and in the hull of the points that it replaces,
 * so it keeps the homotopy class and needs no more cable. It is as clear as the narrower of its
 * ends, and stays `radius` from the walls. */
void fillet_path(scope *s, const mesh *m, point_list *path, double radius, double preferred);
