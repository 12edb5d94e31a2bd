#include "map/shapes.h"

#include <stdio.h>
#include <string.h>

struct shapes {
    scope *scope;
    GEOSContextHandle_t geos;
    ARRAY(GEOSGeometry *) owned;
    char message[160];
};

static void remember_message(const char *message, void *context) {
    shapes *all = context;
    (void)snprintf(all->message, sizeof all->message, "%s", message);
}

void shapes_clear(shapes *all) {
    for (int32_t i = 0; i < all->owned.count; i++) {
        if (all->owned.items[i]) {
            GEOSGeom_destroy_r(all->geos, all->owned.items[i]);
        }
    }
    all->owned.items[0] = NULL;
    all->owned.count = 1;
}

static void release(void *context) {
    shapes *all = context;
    shapes_clear(all);
    GEOS_finish_r(all->geos);
}

shapes *shapes_open(scope *s) {
    shapes *all = NEW_ZEROED(s, shapes, 1);
    all->scope = s;
    PUSH(s, all->owned, NULL);
    /* GEOS_init_r() aborts when memory runs out, so find that out first. */
    scope_free(s, scope_alloc(s, 1, 1 << 14));
    all->geos = GEOS_init_r();
    if (!all->geos) {
        scope_out_of_memory(s);
    }
    scope_defer(s, release, all);
    GEOSContext_setErrorMessageHandler_r(all->geos, remember_message, all);
    return all;
}

static _Noreturn void fail(shapes *all) {
    if (strstr(all->message, "bad_alloc")) {
        scope_out_of_memory(all->scope);
    }
    scope_fail(all->scope, TETHER_INVALID_MAP, "",
               "The polygons could not be combined (%s). Simplify their rings.", all->message);
}

/* The last slot is always free, so no allocation can fail before the shape has an owner. */
static const GEOSGeometry *own(shapes *all, GEOSGeometry *shape) {
    if (!shape) {
        fail(all);
    }
    LAST(all->owned) = shape;
    PUSH(all->scope, all->owned, NULL);
    return shape;
}

const GEOSGeometry *shape_of_ring(shapes *all, const vec *ring, int32_t count) {
    GEOSCoordSequence *points =
        GEOSCoordSeq_copyFromBuffer_r(all->geos, &ring->x, (unsigned)count, 0, 0);
    GEOSGeometry *shell = points ? GEOSGeom_createLinearRing_r(all->geos, points) : NULL;
    return own(all, shell ? GEOSGeom_createPolygon_r(all->geos, shell, NULL, 0) : NULL);
}

bool shape_is_valid(shapes *all, const GEOSGeometry *shape) {
    char valid = GEOSisValid_r(all->geos, shape);
    if (valid == 2) {
        fail(all);
    }
    return valid == 1;
}

static const GEOSGeometry *unite(shapes *all, const GEOSGeometry *shape) {
    return own(all, GEOSUnaryUnionPrec_r(all->geos, shape, 1));
}

const GEOSGeometry *shape_repair(shapes *all, const GEOSGeometry *shape, bool solid) {
    GEOSContextHandle_t geos = all->geos;
    const GEOSGeometry *lines = unite(all, own(all, GEOSBoundary_r(geos, shape)));
    const GEOSGeometry *faces = unite(all, own(all, GEOSPolygonize_r(geos, &lines, 1)));
    if (!solid) {
        return faces;
    }
    bool flat = GEOSisEmpty_r(geos, faces);
    const GEOSGeometry *spikes =
        flat ? lines : own(all, GEOSDifferencePrec_r(geos, lines, faces, 1));
    const GEOSGeometry *walls =
        own(all, GEOSBufferWithStyle_r(geos, spikes, SPIKE_HALF_WIDTH, 1, GEOSBUF_CAP_SQUARE,
                                       GEOSBUF_JOIN_BEVEL, 1));
    return flat ? walls : own(all, GEOSUnionPrec_r(geos, faces, walls, 1));
}

const GEOSGeometry *shape_clip(shapes *all, const GEOSGeometry *shape) {
    const double edge = LATTICE_LIMIT;
    const GEOSGeometry *lattice =
        own(all, GEOSGeom_createRectangle_r(all->geos, -edge, -edge, edge, edge));
    return own(all, GEOSIntersectionPrec_r(all->geos, shape, lattice, 1));
}

static void ring_walls(shapes *all, const GEOSGeometry *ring, bool clockwise, scope *s,
                       segment_list *walls) {
    const GEOSCoordSequence *points = GEOSGeom_getCoordSeq_r(all->geos, ring);
    unsigned count = 0;
    char counter_clockwise = 0;
    if (!points || !GEOSCoordSeq_getSize_r(all->geos, points, &count) ||
        !GEOSCoordSeq_isCCW_r(all->geos, points, &counter_clockwise)) {
        fail(all);
    }
    point previous = {0, 0};
    for (unsigned i = 0; i < count; i++) {
        vec p = {0, 0};
        GEOSCoordSeq_getXY_r(all->geos, points,
                             (bool)counter_clockwise == clockwise ? count - 1 - i : i, &p.x, &p.y);
        if (i > 0) {
            PUSH(s, *walls, (segment){previous, point_nearest(p), 1});
        }
        previous = point_nearest(p);
    }
}

void shape_walls(shapes *all, const GEOSGeometry *shape, bool solid, scope *s,
                 segment_list *walls) {
    int type = GEOSGeomTypeId_r(all->geos, shape);
    if (type == GEOS_POLYGON && !GEOSisEmpty_r(all->geos, shape)) {
        ring_walls(all, GEOSGetExteriorRing_r(all->geos, shape), solid, s, walls);
        for (int i = 0; i < GEOSGetNumInteriorRings_r(all->geos, shape); i++) {
            ring_walls(all, GEOSGetInteriorRingN_r(all->geos, shape, i), !solid, s, walls);
        }
    } else if (type == GEOS_MULTIPOLYGON || type == GEOS_GEOMETRYCOLLECTION) {
        for (int i = 0; i < GEOSGetNumGeometries_r(all->geos, shape); i++) {
            shape_walls(all, GEOSGetGeometryN_r(all->geos, shape, i), solid, s, walls);
        }
    }
}
