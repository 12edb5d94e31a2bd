/* Times a /tp among ten obstacles that differ each time, beside the preparation of its map. */
#include "bench.h"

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

void print_replanning_header(void) {
    printf("\n%-34s %9s %9s %9s %9s\n", "/tp among 10 obstacles", "map ms", "median ms", "90% ms",
           "of map");
}

void print_replanning(const char *name, map_source source, tether_request request) {
    double map_ms = time_preparation(source, request), slowest = NAN;
    tether_map *map = source.build(source.context);
    request.cache = tether_cache_new((size_t)1 << 30);
    tether_result *plain = try_request(map, &request);
    if (plain && plain->path.count > 1 && request.robot_radius > 0) {
        double ms = time_draws(map, request, plain->path, &slowest);
        printf("%-34s %9.3f %9.3f %9.3f %8.0f%%\n", name, map_ms, ms, slowest, 100 * ms / map_ms);
    }
    tether_result_free(plain);
    tether_cache_free(request.cache);
    tether_map_free(map);
}
