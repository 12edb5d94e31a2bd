/* Grows a wavefront from several sites at once, and reports where its parts touch.
 *
 * The level of a point is the least, over the sites, of a site's own level plus the distance from
 * it around the obstacles. Windows of straight rays carry it from triangle to triangle, and corners
 * send out new ones, as in the continuous Dijkstra method (Mitchell, Mount and Papadimitriou,
 * 1987). A window is dropped only where an end of its edge is certainly nearer (Xin and Wang,
 * 2009).
 *
 * A piece is what one site's front does in one triangle, after coming in by one edge. Two pieces
 * are in contact at every level at which a connected part of the front may lie in both. Contacts
 * err only by being too many or too long. */
#pragma once

#include "base/budget.h"
#include "geometry/mesh/mesh.h"

typedef struct piece {
    int32_t site;
    double highest;
} piece;

typedef struct contact {
    int32_t pieces[2];
    double from, to;
} contact;

/* Where a site is on the front: at its own level, unless another's front passes it lower. */
typedef struct site_on_front {
    int32_t piece; /* only meaningful under the top */
    double level;
} site_on_front;

typedef struct wavefront {
    ARRAY(piece) pieces;
    ARRAY(contact) contacts;
    site_on_front *sites;
    int32_t site_count;
    double top; /* nothing is known above this level */
} wavefront;

/* Levels are not negative. Stops at `top` or above, or as low as 0 if time runs out. */
wavefront wavefront_grow(scope *s, budget *b, const mesh *m, const place *sites,
                         const double *levels, int32_t count, double top);
