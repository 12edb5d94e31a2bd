#include "support/scenes.h"

#include "geometry/lattice.h"

#include <math.h>
#include <stdlib.h>

static const double CELL = 0.05;

static void *zeroed(size_t count, size_t size) {
    void *items = calloc(count + 1, size);
    if (!items) {
        abort();
    }
    return items;
}

static scene empty_scene(double size, int count) {
    return (scene){
        .size = size, .obstacles = zeroed((size_t)count, sizeof(scene_obstacle)), .count = count};
}

static scene_obstacle box_at(double x, double y, double width, double height) {
    return (scene_obstacle){{{x, y}, {x + width, y}, {x + width, y + height}, {x, y + height}}, 4};
}

scene scene_random(uint64_t *random, int count) {
    scene s = empty_scene(100, count);
    for (scene_obstacle *o = s.obstacles; o < s.obstacles + count; o++) {
        double x = 5 + 90 * random_unit(random), y = 5 + 90 * random_unit(random);
        double radius = 4 + 9 * random_unit(random), turn = random_unit(random);
        o->count = 3 + random_below(random, 3);
        for (int i = 0; i < o->count; i++) {
            double angle = 2 * M_PI * (turn + (i + 0.5 * random_unit(random)) / o->count);
            o->corners[i] = (tether_point){x + radius * cos(angle), y + radius * sin(angle)};
        }
    }
    return s;
}

scene scene_lattice(uint64_t *random, int count) {
    scene s = empty_scene(10, count);
    s.on_lattice = true;
    for (scene_obstacle *o = s.obstacles; o < s.obstacles + count; o++) {
        int width = 1 + random_below(random, 2), height = 1 + random_below(random, 2);
        int x = random_below(random, 11 - width), y = random_below(random, 11 - height);
        *o = box_at(x, y, width, height);
        for (int cut = random_below(random, 8); cut < 4; cut++) {
            o->corners[cut] = o->corners[cut + 1];
            o->count = 3;
        }
    }
    return s;
}

scene scene_cells(uint64_t *random, int count) {
    scene s = empty_scene(8, count);
    s.on_lattice = s.is_grid = true;
    for (int i = 0; i < count; i++) {
        int cell = random_below(random, 64), row = cell / 8;
        s.obstacles[i] = box_at(cell % 8, row, 1, 1);
    }
    return s;
}

scene scene_pillars(uint64_t *random, int per_side, double width, double jitter) {
    scene s = empty_scene(12 * per_side, per_side * per_side);
    for (int i = 0; i < s.count; i++) {
        int row = i / per_side;
        double x = 12 * (i % per_side) + 6 + jitter * (2 * random_unit(random) - 1);
        double y = 12 * row + 6 + jitter * (2 * random_unit(random) - 1);
        s.obstacles[i] = box_at(x - width / 2, y - width / 2, width, width);
    }
    return s;
}

void scene_free(scene *s) {
    free(s->obstacles);
}

static tether_map *grid_map(const scene *s) {
    size_t side = (size_t)s->size;
    int8_t *cells = zeroed(side * side, 1);
    for (int i = 0; i < s->count; i++) {
        tether_point low = s->obstacles[i].corners[0];
        cells[(size_t)low.y * side + (size_t)low.x] = 100;
    }
    tether_map *map = tether_map_from_occupancy(cells, side, side, NULL, NULL);
    free(cells);
    return map;
}

tether_map *scene_map(const scene *s) {
    if (s->is_grid) {
        return grid_map(s);
    }
    scene_obstacle square = box_at(0, 0, s->size, s->size);
    tether_line *rings = zeroed((size_t)s->count, sizeof *rings);
    for (int i = 0; i < s->count; i++) {
        rings[i] = (tether_line){s->obstacles[i].corners, (size_t)s->obstacles[i].count};
    }
    tether_map *map = tether_map_from_polygons((tether_line){square.corners, 4}, rings,
                                               (size_t)s->count, NULL, NULL);
    free(rings);
    return map;
}

static double left_of(tether_point a, tether_point b, tether_point p) {
    return ((b.x - a.x) * (p.y - a.y) - (b.y - a.y) * (p.x - a.x)) / separation(a, b);
}

static double to_segment(tether_point p, tether_point a, tether_point b) {
    double dx = b.x - a.x, dy = b.y - a.y, squared = dx * dx + dy * dy;
    double t =
        squared > 0 ? greater(0, lesser(1, ((p.x - a.x) * dx + (p.y - a.y) * dy) / squared)) : 0;
    return separation((tether_point){a.x + t * dx, a.y + t * dy}, p);
}

static double obstacle_clearance(const scene_obstacle *o, tether_point a, tether_point b) {
    bool has_length = a.x != b.x || a.y != b.y;
    double distance = INFINITY, gap = -INFINITY, most_left = -INFINITY, most_right = -INFINITY;
    for (int i = 0; i < o->count; i++) {
        tether_point p = o->corners[i], q = o->corners[(i + 1) % o->count];
        distance = lesser(lesser(distance, to_segment(p, a, b)),
                          lesser(to_segment(a, p, q), to_segment(b, p, q)));
        gap = greater(gap, -greater(left_of(p, q, a), left_of(p, q, b)));
        most_left = greater(most_left, has_length ? left_of(a, b, p) : INFINITY);
        most_right = greater(most_right, has_length ? -left_of(a, b, p) : INFINITY);
    }
    gap = greater(gap, -lesser(most_left, most_right));
    return gap < 0 ? gap : distance;
}

double scene_obstacle_clearance(const scene *s, tether_point a, tether_point b) {
    double least = INFINITY;
    for (int i = 0; i < s->count; i++) {
        least = lesser(least, obstacle_clearance(&s->obstacles[i], a, b));
    }
    return least;
}

double scene_clearance(const scene *s, tether_point a, tether_point b) {
    double to_side = lesser(lesser(lesser(a.x, a.y), lesser(b.x, b.y)),
                            s->size - greater(greater(a.x, a.y), greater(b.x, b.y)));
    return lesser(to_side, scene_obstacle_clearance(s, a, b));
}

tether_point scene_point(const scene *s, uint64_t *random, double clearance) {
    for (;;) {
        tether_point p = {s->size * random_unit(random), 0};
        p.y = s->size * random_unit(random);
        if (s->on_lattice) {
            p = (tether_point){rint(2 * p.x) / 2, rint(2 * p.y) / 2};
        }
        if (scene_clearance(s, p, p) >= clearance) {
            return p;
        }
    }
}

static void fill(int8_t *cells, int side, int x, int y, int width, int height) {
    for (int row = y; row < y + height && row < side; row++) {
        for (int column = x; column < x + width && column < side; column++) {
            cells[(size_t)row * (size_t)side + (size_t)column] = 100;
        }
    }
}

static void draw_room(int8_t *cells, int side, uint64_t *random, int x, int y, int size) {
    for (int upright = 0; upright < 2; upright++) {
        int door = 10 + random_below(random, size - 50);
        for (int along = 0; along < size; along += 3) {
            int thickness = 2 + (random_below(random, 3) == 0);
            if (along < door || along > door + 30) {
                fill(cells, side, x + (upright ? 0 : along), y + (upright ? along : 0),
                     upright ? thickness : 3, upright ? 3 : thickness);
            }
        }
    }
    for (int i = 0; i < 9; i++) {
        int width = i == 0 ? 10 + random_below(random, 20) : 1 + i % 2;
        int left = x + 25 + random_below(random, size - 70),
            bottom = y + 25 + random_below(random, size - 70);
        fill(cells, side, left, bottom, width, width);
    }
}

int8_t *floor_cells(uint64_t *random, int side) {
    const int room = 160;
    int8_t *cells = zeroed((size_t)side * (size_t)side, 1);
    for (int y = 0; y < side; y += room) {
        for (int x = 0; x < side; x += room) {
            draw_room(cells, side, random, x, y, room);
        }
    }
    return cells;
}

tether_map *floor_map(const int8_t *cells, int side) {
    tether_map_options options = TETHER_MAP_OPTIONS_INIT;
    options.resolution = CELL;
    return tether_map_from_occupancy(cells, (size_t)side, (size_t)side, &options, NULL);
}

tether_point floor_point(const int8_t *cells, int side, uint64_t *random, int margin) {
    for (;;) {
        int x = margin + random_below(random, side - 2 * margin);
        int y = margin + random_below(random, side - 2 * margin);
        bool is_clear = true;
        for (int row = y - margin; row <= y + margin; row++) {
            for (int column = x - margin; column <= x + margin; column++) {
                is_clear &= cells[(size_t)row * (size_t)side + (size_t)column] == 0;
            }
        }
        if (is_clear) {
            return (tether_point){(x + 0.5) * CELL, (y + 0.5) * CELL};
        }
    }
}
