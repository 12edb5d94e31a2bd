#include "geometry/mesh/rings.h"

ring_list mesh_rings(scope *s, const mesh *m) {
    ring_list rings = {0};
    bool *seen = NEW_ZEROED(s, bool, m->corner_count);
    for (int32_t first = 0; first < m->corner_count; first++) {
        point_list ring = {0};
        for (int32_t at = first; !seen[at]; at = m->corners[at].next) {
            seen[at] = true;
            PUSH(s, ring, m->corners[at].at);
        }
        if (ring.count > 0) {
            PUSH(s, rings, ring);
        }
    }
    scope_free(s, seen);
    return rings;
}

void mesh_add_walls(scope *s, const mesh *m, int32_t weight, segment_list *loops) {
    for (int32_t i = 0; i < m->corner_count; i++) {
        PUSH(s, *loops, (segment){m->corners[i].at, mesh_wall_end(m, i), weight});
    }
}

const mesh *mesh_within_border(scope *s, const delaunay *d, const bool *inside) {
    segment_list border = overlay_border(s, d, inside);
    const mesh *m = mesh_build(s, &border);
    scope_free(s, border.items);
    return m;
}

const mesh *mesh_wound_at_least(scope *s, const segment_list *loops, int32_t times) {
    scope *scratch = scope_open(s);
    const delaunay *d = overlay_build_crossing(scratch, loops);
    const mesh *m = mesh_within_border(s, d, overlay_wound_at_least(scratch, d, times));
    scope_close(scratch);
    return m;
}

const mesh *mesh_common_part(scope *s, const mesh *a, const mesh *b) {
    segment_list loops = {0};
    mesh_add_walls(s, a, 1, &loops);
    mesh_add_walls(s, b, 1, &loops);
    const mesh *common = mesh_wound_at_least(s, &loops, 2);
    scope_free(s, loops.items);
    return common;
}

double mesh_area(const mesh *m) {
    double area = 0;
    for (int32_t t = 0; t < m->triangle_count; t++) {
        area += triangle_area(m, t);
    }
    return area;
}

box mesh_bounds(const mesh *m) {
    box bounds = box_around(m->corners[0].at, m->corners[0].at);
    for (int32_t i = 1; i < m->corner_count; i++) {
        bounds = box_union(bounds, box_around(m->corners[i].at, m->corners[i].at));
    }
    return bounds;
}
