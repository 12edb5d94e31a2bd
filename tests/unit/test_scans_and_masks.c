/* Points and grids as shapes, against distances and cells that are worked out here. */
#include "base/cache.h"
#include "geometry/mesh/locate.h"
#include "map/shapes/shapes.h"
#include "support/plans.h"

static const double ROOM = 30, SLACK = 1e-5;

static double uniform(uint64_t *random, double from, double to) {
    return from + (to - from) * random_unit(random);
}

/* Curves with noise or none, heaps, and rows on whole steps. Some run off the map. */
static tether_line draw_points(scope *s, uint64_t *random, double unit) {
    ARRAY(tether_point) points = {0};
    tether_point middle = {random_below(random, 3) * ROOM / 2, ROOM / 2};
    PUSH(s, points, middle);
    for (int strokes = 1 + random_below(random, 5); strokes > 0; strokes--) {
        int kind = random_below(random, 4);
        double noise = kind < 2 ? 0 : unit * uniform(random, 0, kind == 2 ? 1 : 8);
        double step = kind == 0 ? unit : unit * uniform(random, 0.1, 4);
        double heading = kind == 0 ? M_PI / 2 * random_below(random, 4) : uniform(random, 0, 7);
        double turn = kind == 0 ? 0 : uniform(random, -0.3, 0.3);
        tether_point at = {middle.x + unit * random_below(random, 12),
                           middle.y + unit * random_below(random, 12)};
        for (int left = 1 + random_below(random, 80); left > 0; left--, heading += turn) {
            double x = at.x + uniform(random, -noise, noise);
            PUSH(s, points, (tether_point){x, at.y + uniform(random, -noise, noise)});
            at = (tether_point){at.x + step * cos(heading), at.y + step * sin(heading)};
        }
    }
    return (tether_line){points.items, (size_t)points.count};
}

static double distance_to_points(tether_line points, tether_point p) {
    double least = INFINITY;
    for (size_t i = 0; i < points.count; i++) {
        least = lesser(least, hypot(points.points[i].x - p.x, points.points[i].y - p.y));
    }
    return least;
}

static const tether_map *draw_in(scope *s, const tether_map *base, tether_shape shape,
                                 double robot_radius, double tolerance) {
    double scale = base->frame.scale;
    shape_options options = {
        "obstacles", TETHER_INVALID_REQUEST, {robot_radius * scale, tolerance * scale}};
    return map_with_obstacles(s, base,
                              shapes_to_loops(s, &base->frame, &shape, 1, options, NULL).loops);
}

static bool is_free(const tether_map *map, tether_point p) {
    return mesh_locate(map->mesh, frame_to_lattice(&map->frame, p), NONE).triangle != NONE;
}

static bool is_in_room(tether_point p, double margin) {
    return lesser(p.x, p.y) > margin && greater(p.x, p.y) < ROOM - margin;
}

SCOPED_TEST(points_are_solid_and_thickened_no_more_than_allowed) {
    double unit = uniform(random, 0.01, 0.3), radius = unit * random_below(random, 3);
    double robot = unit * random_below(random, 3) * uniform(random, 0.2, 8);
    double tolerance = unit * random_below(random, 3) * random_unit(random);
    tether_shape scan = {TETHER_SHAPE_POINTS, draw_points(s, random, unit), .radius = radius};
    const tether_map *map = draw_in(s, room_with(s, NULL, 0), scan, robot, tolerance);
    double clear = robot + radius + greater(radius, tolerance) + SLACK;
    for (int i = 0; i < 1500; i++) {
        tether_point hit = scan.points.points[random_below(random, (int32_t)scan.points.count)];
        double angle = uniform(random, 0, 2 * M_PI);
        double away = i % 2 ? clear * uniform(random, 1, 1.05) : radius * (i % 4 ? 1 : angle / 7);
        tether_point p = {hit.x + away * cos(angle), hit.y + away * sin(angle)};
        if (i % 2 == 0 && is_free(map, p)) {
            ck_abort_msg("[%.9g, %.9g] is in a disc, but free", p.x, p.y);
        }
        vec wall;
        if (is_in_room(p, robot + SLACK) && distance_to_points(scan.points, p) >= clear &&
            (!is_free(map, p) ||
             mesh_nearest_wall_point(map->mesh, frame_project(&map->frame, p),
                                     robot * map->frame.scale, &wall) != NONE)) {
            ck_abort_msg("[%.9g, %.9g] is clear of the discs, but blocked", p.x, p.y);
        }
    }
}

SCOPED_TEST(a_scanned_wall_takes_few_corners) {
    enum { HITS = 1000 };
    tether_point *hits = NEW(s, tether_point, HITS);
    for (int noisy = 0; noisy < 2; noisy++) {
        for (int i = 0; i < HITS; i++) {
            double range = 3 + noisy * uniform(random, -0.02, 0.02), angle = 2 * M_PI * i / HITS;
            hits[i] = (tether_point){15 + range * cos(angle), 15 + range * sin(angle)};
        }
        tether_shape scan = {TETHER_SHAPE_POINTS, {hits, HITS}, .radius = 0.02};
        const tether_map *map = draw_in(s, room_with(s, NULL, 0), scan, 0.3, 0.015);
        ck_assert_int_lt(map->mesh->corner_count, HITS / 3);
        ck_assert_int_eq(map->mesh->component_count, 2);
    }
}

SCOPED_TEST(a_grid_is_solid_in_its_occupied_cells_alone) {
    int width = 1 + random_below(random, 130), height = 1 + random_below(random, 12);
    int8_t *cells = NEW(s, int8_t, width * height);
    for (int i = 0; i < width * height; i++) {
        cells[i] = (const int8_t[]){0, 100, -1}[random_below(random, 3)];
    }
    tether_map_options o = TETHER_MAP_OPTIONS_INIT;
    o.resolution = ldexp(1, random_below(random, 8) - 3);
    o.origin = (tether_point){random_below(random, 50) - 20, random_below(random, 50) - 20};
    o.yaw = random_below(random, 2) * uniform(random, -M_PI, M_PI);
    o.unknown_is_free = random_below(random, 2);
    const tether_map *grid =
        keep_map(s, tether_map_from_occupancy(cells, (size_t)width, (size_t)height, &o, NULL));
    const tether_map *map =
        draw_in(s, room_with(s, NULL, 0), tether_shape_of_grid(grid, false), 0, 0);
    for (int i = 0; i < 2000; i++) {
        tether_point p = {uniform(random, 0, ROOM), uniform(random, 0, ROOM)};
        double dx = (p.x - o.origin.x) / o.resolution, dy = (p.y - o.origin.y) / o.resolution;
        double x = dx * cos(o.yaw) + dy * sin(o.yaw), y = dy * cos(o.yaw) - dx * sin(o.yaw);
        bool is_occupied =
            x > 0 && y > 0 && x < width && y < height && cells[(int)y * width + (int)x] == 100;
        if (lesser(fabs(x - rint(x)), fabs(y - rint(y))) > SLACK &&
            is_free(map, p) == is_occupied) {
            ck_abort_msg("[%.9g, %.9g] is not as its cell", p.x, p.y);
        }
    }
}

/* Hits every 2 to 10 cm along a ring, each up to 3 cm off. */
static void scan_ring(tether_line ring, uint64_t *random, tether_point *hits, size_t *count) {
    double step = uniform(random, 0.02, 0.1);
    for (size_t i = 0; i < ring.count; i++) {
        tether_point a = ring.points[i], b = ring.points[(i + 1) % ring.count];
        int steps = (int)(hypot(b.x - a.x, b.y - a.y) / step);
        for (int k = 0; k < steps; k++) {
            double x = a.x + (b.x - a.x) * k / steps + 0.03 * pow(uniform(random, -1, 1), 3);
            double y = a.y + (b.y - a.y) * k / steps + 0.03 * pow(uniform(random, -1, 1), 3);
            hits[(*count)++] = (tether_point){x, y};
        }
    }
}

static tether_shape grid_of_hits(scope *s, tether_line hits, uint64_t *random) {
    enum { SIDE = 200 };
    int8_t *cells = NEW_ZEROED(s, int8_t, SIDE * SIDE);
    tether_map_options o = TETHER_MAP_OPTIONS_INIT;
    o.resolution = 0.05;
    o.origin = (tether_point){uniform(random, -1, -0.5), uniform(random, -1, -0.5)};
    for (size_t i = 0; i < hits.count; i++) {
        int x = (int)((hits.points[i].x - o.origin.x) / o.resolution);
        cells[(int)((hits.points[i].y - o.origin.y) / o.resolution) * SIDE + x] = 100;
    }
    return tether_shape_of_grid(keep_map(s, tether_map_from_occupancy(cells, SIDE, SIDE, &o, NULL)),
                                false);
}

/* The anchor is on the room's wall, and the cable goes round three corners of a pillar. */
SCOPED_TEST(a_scan_of_mapped_walls_leaves_the_cable_on_them_free) {
    tether_line pillar = LINE({3, 3}, {5, 3}, {5, 5}, {3, 5});
    const tether_map *map = room_with(s, &pillar, 1);
    tether_point *hits = NEW(s, tether_point, 1000);
    size_t count = 0;
    scan_ring(pillar, random, hits, &count);
    scan_ring(LINE({0, 2}, {0, 6}), random, hits, &count);
    int kind = random_below(random, 4);
    tether_shape sensed = {TETHER_SHAPE_POINTS, {hits, count}, .radius = 0.025 * kind};
    sensed = kind < 3 ? sensed : grid_of_hits(s, sensed.points, random);
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){0, 4}, 20);
    r.robot_radius = 0.3;
    r.start = pose_on(LINE({0, 4}, {3, 5}, {5, 5}, {5, 3}, {4, 1.5}));
    const tether_result *plain = must_solve(s, map, &r);
    r.obstacles = &sensed;
    r.obstacle_count = 1;
    const tether_result *plan = must_solve(s, map, &r);
    ck_assert(!has_warning(plan, "cable_trapped"));
    ck_assert_double_eq_tol(plan->length, plain->length, 0.6);
    ck_assert_double_eq_tol(plan->start->paid_out, plain->start->paid_out, 0.6);
}

SCOPED_TEST(a_scan_away_from_the_walls_excuses_nothing) {
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){1, 4}, 20);
    r.robot_radius = 0.3;
    r.start = pose_on(LINE({1, 4}, {9, 4}));
    r.obstacles = &(tether_shape){TETHER_SHAPE_POINTS, LINE({5, 4.01}, {5, 0}), .radius = 0.05};
    r.obstacle_count = 1;
    tether_error error;
    try_solve(s, room_with(s, NULL, 0), &r, &error);
    ck_assert_int_eq(error.status, TETHER_INVALID_TETHER);
}

/* The drum is near enough to the corner to be taken for its image, were it not so thick. */
SCOPED_TEST(a_cable_is_not_lifted_over_a_drum_beside_the_wall) {
    tether_line pillar = LINE({3, 3}, {5, 3}, {5, 5}, {3, 5});
    tether_request r = request_for(TETHER_TASK_TR, (tether_point){1, 4}, 20);
    r.robot_radius = 0.3;
    r.snap = 0.15;
    r.start = pose_on(LINE({1, 4}, {3, 5}, {5, 5}, {7, 4}));
    r.obstacles = (tether_shape[]){{TETHER_SHAPE_POINTS, LINE({3.5, 5}), .radius = 0.02},
                                   {TETHER_SHAPE_CIRCLE, .center = {5, 5.3}, .radius = 0.2}};
    r.obstacle_count = 2;
    tether_error error;
    try_solve(s, room_with(s, &pillar, 1), &r, &error);
    ck_assert_int_eq(error.status, TETHER_CABLE_TRAPPED);
}

/* The scan differs each time, and must leave nothing in the cache. */
SCOPED_TEST(a_reused_mask_is_prepared_once) {
    const tether_map *map = room_with(s, NULL, 0);
    tether_map_options o = TETHER_MAP_OPTIONS_INIT;
    o.origin = (tether_point){8, 3};
    const tether_map *mask =
        keep_map(s, tether_map_from_rows((const char *[]){"#", "#", "#"}, 3, &o, NULL));
    for (int is_zone = 0; is_zone < 2; is_zone++) {
        tether_cache *cache = keep_cache(s, 1 << 30);
        for (int round = 0; round < 3; round++) {
            tether_shape shapes[] = {{TETHER_SHAPE_POINTS, LINE({5 + round, 3}), .radius = 0.2},
                                     tether_shape_of_grid(mask, false)};
            tether_request r = request_for(TETHER_TASK_TP, (tether_point){1, 4}, 20);
            r.robot_radius = 0.3;
            r.goals = &(tether_point){14, 4};
            r.goal_count = 1;
            r.obstacles = shapes;
            r.obstacle_count = is_zone ? 0 : 2;
            r.keep_out = shapes + 1;
            r.keep_out_count = (size_t)is_zone;
            r.cache = cache;
            const tether_result *afresh = must_solve(s, map, &r);
            ck_assert_uint_eq(cache_measure(cache).entries, round == 0 ? 1 : 2);
            shapes[1] = tether_shape_of_grid(mask, true);
            const tether_result *cached = must_solve(s, map, &r);
            ck_assert_uint_eq(cache_measure(cache).entries, 2);
            ck_assert_double_gt(cached->length, 13.2);
            ck_assert_double_eq_tol(cached->length, afresh->length, SLACK);
            ck_assert_double_eq_tol(cached->end->paid_out, afresh->end->paid_out, SLACK);
            r.cache = NULL;
            assert_same_line(must_solve(s, map, &r)->path, cached->path);
        }
    }
}

SCOPED_TEST(bad_points_and_grids_are_refused) {
    const tether_map *room = room_with(s, NULL, 0);
    const tether_shape bad[] = {{TETHER_SHAPE_POINTS, LINE({1, 1}), .radius = -1},
                                {TETHER_SHAPE_POINTS, LINE({1, 1}), .radius = NAN},
                                {TETHER_SHAPE_POINTS, LINE({1, 1}), .radius = 1000},
                                {TETHER_SHAPE_POINTS, LINE({1, 1}, {INFINITY, 1}), .radius = 1},
                                {TETHER_SHAPE_POINTS, {NULL, 2}, .radius = 1},
                                tether_shape_of_grid(NULL, false),
                                tether_shape_of_grid(room, true)};
    tether_request r = request_for(TETHER_TASK_REACH, (tether_point){15, 15}, 10);
    r.obstacle_count = 1;
    tether_error error;
    for (r.obstacles = bad; r.obstacles < bad + COUNT(bad); r.obstacles++) {
        ck_assert(!try_solve(s, room, &r, &error) && error.status == TETHER_INVALID_REQUEST);
        ck_assert_str_eq(error.field, "/obstacles/0");
    }
    tether_shape grid = tether_shape_of_grid(
        keep_map(s, tether_map_from_rows((const char *[]){"#."}, 1, NULL, NULL)), false);
    ck_assert(!tether_map_from_shapes(LINE({0, 0}, {9, 0}, {0, 9}), &grid, 1, NULL, &error));
    ck_assert_int_eq(error.status, TETHER_INVALID_MAP);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, points_are_solid_and_thickened_no_more_than_allowed, 0, seeds(300));
    tcase_add_test(tests, a_scanned_wall_takes_few_corners);
    tcase_add_loop_test(tests, a_grid_is_solid_in_its_occupied_cells_alone, 0, seeds(100));
    tcase_add_loop_test(tests, a_scan_of_mapped_walls_leaves_the_cable_on_them_free, 0, seeds(200));
    tcase_add_test(tests, a_scan_away_from_the_walls_excuses_nothing);
    tcase_add_test(tests, a_cable_is_not_lifted_over_a_drum_beside_the_wall);
    tcase_add_test(tests, a_reused_mask_is_prepared_once);
    tcase_add_test(tests, bad_points_and_grids_are_refused);
}
