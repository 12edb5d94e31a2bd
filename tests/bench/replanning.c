/* Times a /tp among ten obstacles, a scan or a local grid that differ each time, beside the
 * preparation of its map. */
#include "bench.h"
#include "geometry/mesh/locate.h"
#include "map/map.h"

#include <math.h>

enum { OBSTACLES = 10, CABLE_POINTS = 12, DRAWS = 41, MOST_DRAWS = 20 * DRAWS };

typedef struct obstacle_draw {
    tether_shape shapes[OBSTACLES];
    tether_point points[OBSTACLES][CABLE_POINTS];
} obstacle_draw;

static tether_result *try_request(const tether_map *map, const tether_request *request) {
    tether_result *result = NULL;
    if (tether_solve(map, request, &result, NULL) != TETHER_OK) {
        tether_result_free(result);
        return NULL;
    }
    return result;
}

static tether_point point_near(tether_line path, double reach, uint64_t *random) {
    int32_t i = random_below(random, (int32_t)path.count - 1);
    tether_point a = path.points[i], b = path.points[i + 1];
    double share = random_unit(random), angle = 2 * M_PI * random_unit(random);
    double distance = reach * sqrt(random_unit(random));
    return (tether_point){a.x + share * (b.x - a.x) + distance * cos(angle),
                          a.y + share * (b.y - a.y) + distance * sin(angle)};
}

/* Pallets, people and one cable, up to 20 robot radii from the plan without them. */
static void draw_obstacles(obstacle_draw *d, tether_line path, double radius, uint64_t *random) {
    for (int i = 0; i < OBSTACLES; i++) {
        tether_point at = point_near(path, 20 * radius, random), *points = d->points[i];
        double heading = 2 * M_PI * random_unit(random);
        bool is_cable = i == 0;
        size_t count = is_cable ? CABLE_POINTS : 4;
        for (size_t k = 0; k < count; k++) {
            points[k] = at;
            heading += is_cable ? random_unit(random) - 0.5 : M_PI / 2;
            at = (tether_point){at.x + 3 * radius * cos(heading), at.y + 3 * radius * sin(heading)};
        }
        tether_shape_kind solid = i % 2 ? TETHER_SHAPE_RING : TETHER_SHAPE_CIRCLE;
        d->shapes[i] =
            (tether_shape){is_cable ? TETHER_SHAPE_LINE : solid, {points, count}, at, radius};
    }
}

/* Draws that block the start or the goal are left out, since a refusal does less work. */
static double time_draws(const tether_map *map, tether_request request, tether_line path,
                         double *slowest) {
    double ms[DRAWS];
    int count = 0;
    uint64_t random = 1;
    obstacle_draw draw;
    request.obstacles = draw.shapes;
    request.obstacle_count = OBSTACLES;
    for (int i = 0; i < MOST_DRAWS && count < DRAWS; i++) {
        draw_obstacles(&draw, path, request.robot_radius, &random);
        double began = clock_ms();
        tether_result *plan = try_request(map, &request);
        ms[count] = clock_ms() - began;
        count += plan != NULL;
        tether_result_free(plan);
    }
    double middle = median(ms, count);
    *slowest = count ? ms[count * 9 / 10] : NAN;
    return middle;
}

enum { HITS = 1000, GRID_SIDE = 200 };

/* For a robot of radius 0.3 m: a range of 12 m, errors of up to 2 cm, discs of 2 cm, and cells of
 * 5 cm. */
static const double RANGE = 40, NOISE = 1.0 / 15, HIT_RADIUS = 1.0 / 15, CELL = 1.0 / 6;

/* Rays in random directions, until there are enough hits or it is clear that there will not be. */
static tether_line scan_from(const tether_map *map, tether_point at, double radius,
                             uint64_t *random, tether_point *hits) {
    const frame *f = &map->frame;
    size_t count = 0;
    for (int ray = 0; ray < 20 * HITS && count < HITS; ray++) {
        double angle = 2 * M_PI * random_unit(random), x = cos(angle), y = sin(angle);
        tether_point end = {at.x + RANGE * radius * x, at.y + RANGE * radius * y};
        double range =
            mesh_first_contact(map->mesh, frame_project(f, at), frame_project(f, end), 1);
        range = range / f->scale + NOISE * radius * (random_unit(random) - random_unit(random));
        if (isfinite(range)) {
            hits[count++] = (tether_point){at.x + range * x, at.y + range * y};
        }
    }
    return (tether_line){hits, count};
}

static tether_map *local_grid(tether_line hits, tether_point middle, double cell) {
    int8_t cells[GRID_SIDE * GRID_SIDE] = {0};
    tether_map_options o = TETHER_MAP_OPTIONS_INIT;
    o.resolution = cell;
    o.origin = (tether_point){middle.x - cell * GRID_SIDE / 2, middle.y - cell * GRID_SIDE / 2};
    for (size_t i = 0; i < hits.count; i++) {
        double x = (hits.points[i].x - o.origin.x) / cell,
               y = (hits.points[i].y - o.origin.y) / cell;
        if (x >= 0 && y >= 0 && x < GRID_SIDE && y < GRID_SIDE) {
            cells[(int)y * GRID_SIDE + (int)x] = 100;
        }
    }
    return tether_map_from_occupancy(cells, GRID_SIDE, GRID_SIDE, &o, NULL);
}

/* The scanner stands somewhere on the plan. The time includes reading the grid. */
static double time_scans(const tether_map *map, tether_request request, tether_line path,
                         bool as_grid) {
    double ms[DRAWS], radius = request.robot_radius;
    int count = 0;
    uint64_t random = 1;
    tether_point hits[HITS];
    tether_shape shape;
    request.obstacles = &shape;
    request.obstacle_count = 1;
    for (int i = 0; i < 2 * DRAWS && count < DRAWS; i++) {
        tether_point at = point_near(path, 0, &random);
        shape = (tether_shape){TETHER_SHAPE_POINTS, scan_from(map, at, radius, &random, hits),
                               .radius = HIT_RADIUS * radius};
        double began = clock_ms();
        tether_map *grid = as_grid ? local_grid(shape.points, at, CELL * radius) : NULL;
        shape = as_grid ? tether_shape_of_grid(grid, false) : shape;
        tether_result *plan = try_request(map, &request);
        ms[count] = clock_ms() - began;
        count += plan != NULL;
        tether_result_free(plan);
        tether_map_free(grid);
    }
    return median(ms, count);
}

void print_replanning_header(void) {
    printf("\n%-34s %9s %9s %9s %9s %9s %9s\n", "/tp among 10 obstacles", "map ms", "median ms",
           "90% ms", "of map", "scan ms", "grid ms");
}

void print_replanning(const char *name, map_source source, tether_request request) {
    double map_ms = time_preparation(source, request), slowest = NAN;
    tether_map *map = source.build(source.context);
    request.cache = tether_cache_new((size_t)1 << 30);
    tether_result *plain = try_request(map, &request);
    if (plain && plain->path.count > 1 && request.robot_radius > 0) {
        double ms = time_draws(map, request, plain->path, &slowest);
        printf("%-34s %9.3f %9.3f %9.3f %8.0f%% %9.3f %9.3f\n", name, map_ms, ms, slowest,
               100 * ms / map_ms, time_scans(map, request, plain->path, false),
               time_scans(map, request, plain->path, true));
    }
    tether_result_free(plain);
    tether_cache_free(request.cache);
    tether_map_free(map);
}
