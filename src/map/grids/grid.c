#include "map/grids/grid.h"

#include "map/map.h"

#include <endian.h>
#include <string.h>

/* A cell must stay far wider than the lattice's rounding, and indices must fit in 31 bits. */
enum { MAX_SIDE = 1 << 18, MAX_OUTLINE = 1 << 26 };

typedef struct tracer {
    scope *scope;
    const tether_map *map;
    segment_list walls;
    int32_t *column_since; /* the row at which each upright wall began */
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
    if (free_side != 0) {
        PUSH(t->scope, t->walls, free_side > 0 ? (segment){a, b, 1} : (segment){b, a, 1});
    }
}

static inline int bit_at(const uint64_t *row, int32_t x) {
    return x >= 0 && (row[x / 64] >> x % 64 & 1);
}

/* The rows have a bit set for each free cell. Walls of both directions end exactly where the
 * difference between the rows changes. */
static void trace_between(tracer *t, const uint64_t *below, const uint64_t *above, int32_t y) {
    int32_t row_since = 0;
    uint64_t opens = 0, closes = 0;
    for (int32_t word = 0; word < grid_row_words(t->map->width); word++) {
        uint64_t opens_before = opens >> 63, closes_before = closes >> 63;
        opens = above[word] & ~below[word];
        closes = below[word] & ~above[word];
        uint64_t changes =
            (opens ^ (opens << 1 | opens_before)) | (closes ^ (closes << 1 | closes_before));
        for (; changes; changes &= changes - 1) {
            int32_t x = 64 * word + __builtin_ctzll(changes);
            point here = grid_point(t->map, x, y);
            add_wall(t, grid_point(t->map, row_since, y), here,
                     bit_at(above, x - 1) - bit_at(below, x - 1));
            add_wall(t, grid_point(t->map, x, t->column_since[x]), here,
                     bit_at(below, x - 1) - bit_at(below, x));
            row_since = x;
            t->column_since[x] = y;
        }
    }
}

/* Gathers the lowest bit of each of eight bytes; the product has them side by side at its top. */
static inline uint64_t lowest_bits(uint64_t bytes) {
    return (bytes & 0x0101010101010101U) * 0x0102040810204080U >> 56;
}

/* `cells` fill whole words. */
static void pack_row(const uint8_t *cells, int32_t words, uint64_t *is_occupied,
                     uint64_t *is_unknown) {
    _Static_assert(CELL_OCCUPIED == 1 && CELL_UNKNOWN == 2, "each has a bit of its own");
    for (int32_t word = 0; word < words; word++) {
        uint64_t occupied = 0, unknown = 0;
        for (int shift = 0; shift < 64; shift += 8, cells += 8) {
            uint64_t eight = 0;
            memcpy(&eight, cells, sizeof eight);
            occupied |= lowest_bits(le64toh(eight)) << shift;
            unknown |= lowest_bits(le64toh(eight) >> 1) << shift;
        }
        is_occupied[word] = occupied;
        is_unknown[word] = unknown;
    }
}

static void pack_cells(scope *s, tether_map *map, const grid *source) {
    size_t words = (size_t)grid_row_words(map->width);
    uint8_t *padded = memset(NEW(s, uint8_t, 64 * words), CELL_FREE, 64 * words);
    map->occupied_bits = NEW(map->memory, uint64_t, words * source->height);
    map->unknown_bits = NEW(map->memory, uint64_t, words * source->height);
    for (size_t y = 0; y < source->height; y++) {
        memcpy(padded, source->cells + y * source->width, source->width);
        pack_row(padded, (int32_t)words, map->occupied_bits + y * words,
                 map->unknown_bits + y * words);
    }
}

typedef enum cell_choice { KNOWN_FREE, NOT_OCCUPIED, OCCUPIED } cell_choice;

static void choose_cells(const tether_map *map, cell_choice choice, int32_t y, uint64_t *row) {
    size_t words = (size_t)grid_row_words(map->width), first = (size_t)y * words;
    for (size_t i = 0; i < words; i++) {
        uint64_t unknown = choice == KNOWN_FREE ? map->unknown_bits[first + i] : 0;
        uint64_t solid = map->occupied_bits[first + i] | unknown;
        row[i] = choice == OCCUPIED ? solid : ~solid;
    }
    row[words - 1] &= ((uint64_t)1 << map->width % 64) - 1;
}

/* Walls with the chosen cells on their left. It stops after the row in which they exceed `most`. */
static segment_list trace_outlines(scope *s, const tether_map *map, cell_choice choice,
                                   size_t most) {
    int32_t words = grid_row_words(map->width);
    tracer t = {.scope = s, .map = map, .column_since = NEW_ZEROED(s, int32_t, map->width + 1)};
    uint64_t *rows[2] = {NEW_ZEROED(s, uint64_t, words), NEW_ZEROED(s, uint64_t, words)};
    for (int32_t y = 0; y <= map->height && (size_t)t.walls.count <= most; y++) {
        uint64_t *above = rows[y % 2];
        if (y == map->height) {
            memset(above, 0, (size_t)words * sizeof *above);
        } else {
            choose_cells(map, choice, y, above);
        }
        trace_between(&t, rows[1 - y % 2], above, y);
    }
    return t.walls;
}

segment_list grid_occupied_outline(scope *s, const tether_map *map, size_t most) {
    return trace_outlines(s, map, OCCUPIED, most);
}

static segment_list trace_walls(scope *s, const tether_map *map,
                                const tether_map_options *options) {
    size_t limit = options->max_vertices;
    limit = limit && limit < MAX_OUTLINE ? limit : MAX_OUTLINE;
    segment_list walls =
        trace_outlines(s, map, options->unknown_is_free ? NOT_OCCUPIED : KNOWN_FREE, limit);
    if ((size_t)walls.count > limit) {
        scope_fail(s, TETHER_TOO_LARGE, "",
                   "The grid's outlines have more corners than the limit max_vertices, %zu. Clean "
                   "up speckles, or use larger cells.",
                   limit);
    }
    return walls;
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
    map->info.resolution = options->resolution;
    for (size_t i = 0; i < source->warning_count; i++) {
        map_warn(map, source->warnings[i].code, source->warnings[i].detail);
    }
    pack_cells(s, map, source);
    segment_list walls = trace_walls(s, map, options);
    return map_finish(map, &walls);
}
