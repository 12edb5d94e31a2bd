#include "map/map.h"

#include "geometry/mesh/locate.h"
#include "map/intersect.h"
#include "map/thin_wall.h"

#include <stdatomic.h>
#include <string.h>

tether_map_options map_options_read(scope *s, const tether_map_options *given) {
    tether_map_options o = TETHER_MAP_OPTIONS_INIT;
    if (given && given->size < offsetof(tether_map_options, max_vertices) + sizeof o.max_vertices) {
        scope_fail(s, TETHER_INVALID_MAP, "", "Start the options from TETHER_MAP_OPTIONS_INIT.");
    }
    if (given) {
        memcpy(&o, given, given->size < sizeof o ? given->size : sizeof o);
    }
    if (!(o.resolution >= 1e-12 && o.resolution <= 1e12)) {
        scope_fail(s, TETHER_INVALID_MAP, "/resolution",
                   "resolution is %g. Give the side of a cell, from 1e-12 to 1e12.", o.resolution);
    }
    if (!(fabs(o.origin.x) + fabs(o.origin.y) <= 1e12 * o.resolution) || !isfinite(o.yaw)) {
        scope_fail(s, TETHER_INVALID_MAP, "/origin",
                   "origin must be finite numbers, within 1e12 cells of zero.");
    }
    if (!(o.free_thresh >= 0 && o.free_thresh <= 1)) {
        scope_fail(s, TETHER_INVALID_MAP, "/free_thresh",
                   "free_thresh is %g. Give a share from 0 to 1, such as 0.196.", o.free_thresh);
    }
    if (!(o.occupied_thresh >= 0 && o.occupied_thresh <= 1)) {
        scope_fail(s, TETHER_INVALID_MAP, "/occupied_thresh",
                   "occupied_thresh is %g. Give a share from 0 to 1, such as 0.65.",
                   o.occupied_thresh);
    }
    return o;
}

static uint64_t map_new_serial(void) {
    static atomic_uint_fast64_t maps_made;
    return ++maps_made;
}

tether_map *map_begin(scope *s) {
    scope *memory = scope_open(s);
    tether_map *map = NEW_ZEROED(memory, tether_map, 1);
    map->memory = memory;
    map->serial = map_new_serial();
    return map;
}

void map_warn(tether_map *map, const char *code, const char *detail) {
    tether_warning copy = {code, scope_format(map->memory, "%s", detail)};
    PUSH(map->memory, map->warnings, copy);
}

tether_map *map_finish(tether_map *map, const segment_list *walls) {
    if (!map->mesh) {
        map->mesh = mesh_build(map->memory, walls);
    }
    map->info.vertex_count = (size_t)map->mesh->corner_count;
    if (map->info.vertex_count == 0) {
        map_warn(map, "no_free_space",
                 "The map has no free space. Check its obstacles, or negate and free_thresh.");
    }
    map->info.warnings = map->warnings.items;
    map->info.warning_count = (size_t)map->warnings.count;
    map->info.bytes = scope_bytes(map->memory);
    scope_detach(map->memory);
    return map;
}

const tether_map *map_with_obstacles(scope *s, const tether_map *base, segment_list loops) {
    const int32_t end = LATTICE_LIMIT;
    overlay_add_box(s, (box){{-end, -end}, {end, end}}, 1, &loops);
    overlay_region around = thin_wall_keeping_region(s, &loops, 1);
    tether_map *map = scope_copy(s, base, 1, sizeof *base);
    map->memory = s;
    map->serial = map_new_serial();
    map->base = base;
    map->around_obstacles = mesh_of_region(s, around.overlay, around.inside, NULL);
    map->spliced = mesh_intersect(s, base->mesh, map->around_obstacles);
    map->mesh = map->spliced.mesh;
    return map;
}

const tether_map_info *tether_map_describe(const tether_map *map) {
    return &map->info;
}

void tether_map_free(tether_map *map) {
    if (map) {
        scope_close(map->memory);
    }
}

static bool boundary_encloses(const segment_list *boundary, point p) {
    bool inside = false;
    for (int32_t i = 0; i < boundary->count; i++) {
        segment e = boundary->items[i];
        int64_t side = orient(e.from, e.to, p);
        if (side == 0 && point_dot(point_minus(e.from, p), point_minus(e.to, p)) <= 0) {
            return true;
        }
        inside ^= (e.from.y > p.y) != (e.to.y > p.y) && (side > 0) == (e.to.y > e.from.y);
    }
    return inside;
}

tether_reason map_why_solid(const tether_map *map, point p) {
    if (!map->unknown_bits) {
        return boundary_encloses(&map->boundary, p) ? TETHER_REASON_IN_OBSTACLE
                                                    : TETHER_REASON_OUTSIDE_MAP;
    }
    double x = (p.x + map->frame.centre.x) / map->cell_size;
    double y = (p.y + map->frame.centre.y) / map->cell_size;
    if (x < 0 || y < 0 || x > map->width || y > map->height) {
        return TETHER_REASON_OUTSIDE_MAP;
    }
    size_t row = (size_t)lesser(y, map->height - 1), column = (size_t)lesser(x, map->width - 1);
    uint64_t word = map->unknown_bits[row * (size_t)grid_row_words(map->width) + column / 64];
    bool is_unknown = word >> column % 64 & 1;
    bool is_covered =
        map->around_obstacles && mesh_locate(map->around_obstacles, p, NONE).triangle == NONE;
    return is_unknown && !is_covered ? TETHER_REASON_UNKNOWN_SPACE : TETHER_REASON_IN_OBSTACLE;
}
