/* Takes out the zigzags that the middle of a ragged passage has. A robot gains nothing by swerving
 * into a recess, if it is as near a wall again a moment later. */
#pragma once

#include "geometry/mesh/mesh.h"

/* Replaces short stretches that lack the preferred clearance by chords that lie close by, and are
 * as clear as the stretch was at its narrowest. So the path keeps its homotopy class, needs no more
 * cable, and stays `radius` from the walls. */
void straighten_path(scope *s, const mesh *m, point_list *path, double radius, double preferred);
