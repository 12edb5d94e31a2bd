#include "plan/output/polygons.h"

#include "plan/report/report.h"

typedef struct ring_collector {
    planner *planner;
    const mesh *mesh;
    tether_polygon *polygons;
    ARRAY(tether_line) holes;
    index_list hole_owners;
    index_list open;    /* the corners of the ring in hand */
    int32_t *positions; /* in `open`, by site; only trusted if that corner has the site */
} ring_collector;

static void close_ring(ring_collector *c, int32_t first) {
    planner *p = c->planner;
    const corner *corners = c->mesh->corners;
    const int32_t *ring = c->open.items + first;
    int32_t count = c->open.count - first,
            component = c->mesh->components[corners[ring[0]].wall / 3];
    tether_point *points = NEW(p->report->memory, tether_point, count);
    __int128 area = 0;
    for (int32_t i = 0; i < count; i++) {
        points[i] = frame_to_world(&p->map->frame, vec_of(corners[ring[i]].at));
        area += point_cross(corners[ring[i]].at, corners[ring[(i + 1) % count]].at);
    }
    if (area > 0) {
        c->polygons[component].boundary = (tether_line){points, (size_t)count};
    } else if (area < 0) {
        PUSH(p->scope, c->holes, (tether_line){points, (size_t)count});
        PUSH(p->scope, c->hole_owners, component);
        c->polygons[component].hole_count++;
    }
    c->open.count = first;
}

/* Walls that come back to a point where obstacles touch make a ring of their own, as GIS tools
 * expect. */
static void follow_walls(ring_collector *c, int32_t first, bool *seen) {
    const corner *corners = c->mesh->corners;
    for (int32_t at = first; !seen[at]; at = corners[at].next) {
        seen[at] = true;
        int32_t site = corners[at].site, earlier = c->positions[site];
        if (earlier < c->open.count && corners[c->open.items[earlier]].site == site) {
            close_ring(c, earlier);
        }
        c->positions[site] = c->open.count;
        PUSH(c->planner->scope, c->open, at);
    }
    if (c->open.count > 0) {
        close_ring(c, 0);
    }
}

const tether_polygon *mesh_polygons(planner *p, const mesh *m, size_t *count) {
    ring_collector c = {.planner = p,
                        .mesh = m,
                        .open = {NEW(p->scope, int32_t, m->corner_count), 0, m->corner_count},
                        .polygons =
                            NEW_ZEROED(p->report->memory, tether_polygon, m->component_count),
                        .positions = NEW_ZEROED(p->scope, int32_t, m->site_count)};
    bool *seen = NEW_ZEROED(p->scope, bool, m->corner_count);
    for (int32_t first = 0; first < m->corner_count; first++) {
        follow_walls(&c, first, seen);
    }
    tether_line *holes = NEW(p->report->memory, tether_line, c.holes.count);
    size_t *filled = NEW(p->scope, size_t, m->component_count), total = 0;
    for (int32_t i = 0; i < m->component_count; i++) {
        c.polygons[i].holes = holes + (filled[i] = total);
        total += c.polygons[i].hole_count;
    }
    for (int32_t i = 0; i < c.holes.count; i++) {
        holes[filled[c.hole_owners.items[i]]++] = c.holes.items[i];
    }
    *count = (size_t)m->component_count;
    return c.polygons;
}
