/* Traces the outlines between free and solid cells, two rows at a time, into the walls of a map. */
#include "map/grid.h"

#include "map/map.h"

#include <string.h>

/* A cell must stay far wider than the lattice's rounding, and indices must fit in 31 bits. */
enum { MAX_SIDE = 1 << 18, MAX_OUTLINE = 1 << 26 };

typedef struct tracer {
    scope *scope;
    const tether_map *map;
    segment_list walls;
    int32_t *column_since; /* the row at which each upright wall began */
    size_t max_vertices;
} tracer;

void grid_check_size(scope *s, size_t width, size_t height, const tether_map_options *options,
                     const char *field) {
    if (width == 0 || height == 0) {
        scope_fail(s, TETHER_INVALID_MAP, field,
                   "The grid is %zu x %zu cells. Give it at least one.", width, height);
    }
    if (width > MAX_SIDE || height > MAX_SIDE) {
        scope_fail(s, TETHER_TOO_LARGE, field,
                   "The grid is %zu x %zu cells, but the limit is %d cells a side, whatever "
                   "max_cells is. Crop it or use larger cells.",
                   width, height, MAX_SIDE);
    }
    if (options->max_cells && width * height > options->max_cells) {
        scope_fail(s, TETHER_TOO_LARGE, field,
                   "The grid is %zu x %zu cells, but the limit max_cells is %zu. Crop it or use "
                   "larger cells.",
                   width, height, options->max_cells);
    }
}

static point grid_point(const tether_map *map, int32_t x, int32_t y) {
    return (point){x * map->cell_size - (int32_t)map->frame.centre.x,
                   y * map->cell_size - (int32_t)map->frame.centre.y};
}

/* `free_side` is 1 if free space is left of the way from a to b, -1 if right, 0 for no wall. */
static void add_wall(tracer *t, point a, point b, int free_side) {
    if (free_side == 0) {
        return;
    }
    if ((size_t)t->walls.count >= t->max_vertices) {
        scope_fail(t->scope, TETHER_TOO_LARGE, "",
                   "The grid's outlines have more corners than the limit max_vertices, %zu. Clean "
                   "up speckles, or use larger cells.",
                   t->max_vertices);
    }
    PUSH(t->scope, t->walls, free_side > 0 ? (segment){a, b, 1} : (segment){b, a, 1});
}

/* The rows hold 1 for a free cell, with a solid one added at each end. Walls of both directions
 * end exactly where the difference between the rows changes. */
static void trace_between(tracer *t, const uint8_t *below, const uint8_t *above, int32_t y) {
    int32_t row_since = 0;
    for (int32_t x = 0; x <= t->map->width; x++) {
        if (x + 8 <= t->map->width && memcmp(below + x, above + x, 8) == 0) {
            x += 6;
            continue;
        }
        int before = above[x] - below[x];
        if (before != above[x + 1] - below[x + 1]) {
            point here = grid_point(t->map, x, y);
            add_wall(t, grid_point(t->map, row_since, y), here, before);
            add_wall(t, grid_point(t->map, x, t->column_since[x]), here, below[x] - below[x + 1]);
            row_since = x;
            t->column_since[x] = y;
        }
    }
}

static segment_list trace_outlines(scope *s, const tether_map *map, const grid *source,
                                   const tether_map_options *options) {
    size_t width = source->width, limit = options->max_vertices;
    tracer t = {s,
                map,
                {0},
                NEW_ZEROED(s, int32_t, width + 1),
                limit && limit < MAX_OUTLINE ? limit : MAX_OUTLINE};
    uint8_t *rows[2] = {NEW_ZEROED(s, uint8_t, width + 2), NEW_ZEROED(s, uint8_t, width + 2)};
    uint8_t also_free = options->unknown_is_free ? CELL_UNKNOWN : CELL_FREE;
    for (size_t y = 0; y <= source->height; y++) {
        uint8_t *above = rows[y % 2];
        if (y == source->height) {
            memset(above, 0, width + 2);
        } else {
            const uint8_t *cells = source->cells + y * width;
            for (size_t x = 0; x < width; x++) {
                above[x + 1] = (cells[x] == CELL_FREE) | (cells[x] == also_free);
            }
        }
        trace_between(&t, rows[1 - y % 2], above, (int32_t)y);
    }
    return t.walls;
}

static void remember_unknown(tether_map *map, const grid *source) {
    size_t count = source->width * source->height;
    map->unknown_bits = NEW_ZEROED(map->memory, uint8_t, count / 8 + 1);
    for (size_t first = 0; first < count; first += 8) {
        unsigned bits = 0;
        for (size_t i = 0; i < 8 && first + i < count; i++) {
            bits |= (unsigned)(source->cells[first + i] == CELL_UNKNOWN) << i;
        }
        map->unknown_bits[first / 8] = (uint8_t)bits;
    }
}

static void measure_bounds(tether_map *map) {
    map->info.min = (tether_point){INFINITY, INFINITY};
    map->info.max = (tether_point){-INFINITY, -INFINITY};
    for (int i = 0; i < 4; i++) {
        point outer = grid_point(map, i % 2 * map->width, i / 2 * map->height);
        tether_point p = frame_to_world(&map->frame, vec_of(outer));
        map->info.min = (tether_point){lesser(map->info.min.x, p.x), lesser(map->info.min.y, p.y)};
        map->info.max =
            (tether_point){greater(map->info.max.x, p.x), greater(map->info.max.y, p.y)};
    }
}

tether_map *map_from_grid(scope *s, const grid *source, const tether_map_options *options) {
    grid_check_size(s, source->width, source->height, options, "");
    tether_map *map = map_begin(s);
    map->width = (int32_t)source->width;
    map->height = (int32_t)source->height;
    double cells_from_zero =
        (fabs(options->origin.x) + fabs(options->origin.y)) / options->resolution;
    map->cell_size = (int32_t)frame_scale_for(greater(map->width, map->height), cells_from_zero);
    map->frame = (frame){options->origin,
                         {cos(options->yaw), sin(options->yaw)},
                         map->cell_size / options->resolution,
                         {0.5 * map->width * map->cell_size, 0.5 * map->height * map->cell_size}};
    measure_bounds(map);
    remember_unknown(map, source);
    for (size_t i = 0; i < source->warning_count; i++) {
        map_warn(map, source->warnings[i].code, source->warnings[i].detail);
    }
    segment_list walls = trace_outlines(s, map, source, options);
    return map_finish(map, &walls);
}
