/* Checks and repairs rings with GEOS, on whole lattice units. Shapes live until the scope closes.
 */
#ifndef MAP_SHAPES_H
#define MAP_SHAPES_H

#include "geometry/overlay.h"

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

/* Of the wall that a line becomes; rounding cannot collapse that again. */
enum { SPIKE_HALF_WIDTH = 4 };

typedef struct shapes shapes;

shapes *shapes_open(scope *s);

/* `ring` is closed and has at least four points. */
const GEOSGeometry *shape_of_ring(shapes *all, const vec *ring, int32_t count);
bool shape_is_valid(shapes *all, const GEOSGeometry *shape);
/* All that an invalid ring encloses. A solid one also keeps its spikes, as very thin walls. */
const GEOSGeometry *shape_repair(shapes *all, const GEOSGeometry *shape, bool solid);
/* The part that lies on the lattice. */
const GEOSGeometry *shape_clip(shapes *all, const GEOSGeometry *shape);
/* Appends its rings, with the inside on their left, or on their right if it is solid. */
void shape_walls(shapes *all, const GEOSGeometry *shape, bool solid, scope *s, segment_list *walls);
/* Frees all shapes made so far. */
void shapes_clear(shapes *all);

#endif
