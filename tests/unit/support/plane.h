/* Plain geometry in the user's coordinates, for judging answers. */
#ifndef SUPPORT_PLANE_H
#define SUPPORT_PLANE_H

#include "tether.h"

#include <math.h>

/* The oracles spend their time here, and hypot() is several times slower. */
static inline double separation(tether_point a, tether_point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline bool is_in_ring(tether_line ring, tether_point p) {
    bool inside = false;
    for (size_t i = 0, k = ring.count - 1; i < ring.count; k = i++) {
        tether_point a = ring.points[k], b = ring.points[i];
        inside ^= (a.y > p.y) != (b.y > p.y) && p.x < a.x + (p.y - a.y) / (b.y - a.y) * (b.x - a.x);
    }
    return inside;
}

/* By parity, so polygons that overlap and holes that stray show as errors. */
static inline bool is_in_polygons(const tether_polygon *polygons, size_t count, tether_point p) {
    bool inside = false;
    for (size_t i = 0; i < count; i++) {
        inside ^= is_in_ring(polygons[i].boundary, p);
        for (size_t k = 0; k < polygons[i].hole_count; k++) {
            inside ^= is_in_ring(polygons[i].holes[k], p);
        }
    }
    return inside;
}

/* Of a reach or an outline. */
static inline bool is_in_result(const tether_result *result, tether_point p) {
    return is_in_polygons(result->polygons, result->polygon_count, p);
}

#endif
