/* The outline of a disc at each of many points, in few corners. Lattice units throughout.
 *
 * Near points are joined along their Delaunay edges, as in Edelsbrunner's alpha shapes. Each border
 * of that is simplified, outwards only, and then offset by the radius. */
#pragma once

#include "map/shapes/circle.h"
#include "map/shapes/clip.h"

/* Appends loops that wind -1 times or less around the discs, and returns how many. Let t be the
 * greater of the tolerance and `radius`. Discs are joined only if they would touch when t larger,
 * and a robot that keeps t clear of the discs keeps clear of the loops. Notches that it cannot
 * enter are filled. */
int32_t scan_add(scope *s, vec_list centres, double radius, circle_tolerance allowed,
                 segment_list *loops);
