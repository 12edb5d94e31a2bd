/* Times a /tp among shapes by the thousand, at two sizes, in a request and in a map. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { RUNS = 3, MOST_POINTS_EACH = 4 };

/* Room for a crowd of `size` shapes or points, in a square room. */
typedef struct crowd {
    int size;
    double side;
    uint64_t random;
    tether_shape *shapes;
    tether_point *points;
    size_t count;
} crowd;

/* Off by a normal error of a centimetre, by Box and Muller's transform. */
static tether_point noisy(crowd *c, double x, double y) {
    double distance = 0.01 * sqrt(-2 * log(1 - random_unit(&c->random)));
    double angle = 2 * M_PI * random_unit(&c->random);
    return (tether_point){x + distance * cos(angle), y + distance * sin(angle)};
}

/* What a scanner in the middle of the room sees of a round wall. */
static tether_point scan_hit(crowd *c, int i, double range) {
    double angle = 2 * M_PI * i / c->size;
    return noisy(c, 10 + range * cos(angle), 10 + range * sin(angle));
}

static void add_circle(crowd *c, tether_point center, double radius) {
    c->shapes[c->count++] = (tether_shape){TETHER_SHAPE_CIRCLE, .center = center, .radius = radius};
}

static void add_points(crowd *c, tether_shape_kind kind, int first, int count) {
    c->shapes[c->count++] = (tether_shape){kind, .points = {c->points + first, (size_t)count}};
}

static void scan_of_circles(crowd *c) {
    for (int i = 0; i < c->size; i++) {
        add_circle(c, scan_hit(c, i, 9.5), 0.15);
    }
}

static void scan_of_points(crowd *c) {
    for (int i = 0; i < c->size; i++) {
        c->points[i] = scan_hit(c, i, 9.5);
    }
    add_points(c, TETHER_SHAPE_POINTS, 0, c->size);
    c->shapes[0].radius = 0.15;
}

static void stacked_circles(crowd *c) {
    for (int i = 0; i < c->size; i++) {
        tether_point center = noisy(c, 10, 10);
        add_circle(c, center, 0.5 + 0.01 * random_unit(&c->random));
    }
}

static void heaped_circles(crowd *c) {
    c->side = 100;
    for (int i = 0; i < c->size; i++) {
        double x = 10 + 88 * random_unit(&c->random), y = 2 + 96 * random_unit(&c->random);
        add_circle(c, (tether_point){x, y}, 1.2);
    }
}

static void scattered_posts(crowd *c) {
    c->side = 2 * sqrt(c->size);
    for (int i = 0; i < c->size; i++) {
        double x = c->side * random_unit(&c->random), y = c->side * random_unit(&c->random);
        add_circle(c, (tether_point){x, y}, 0.05);
    }
}

static void scan_of_squares(crowd *c) {
    for (int i = 0; i < c->size; i++) {
        tether_point at = scan_hit(c, i, 9.5);
        for (int k = 0; k < 4; k++) {
            c->points[4 * i + k] =
                (tether_point){at.x + 0.3 * (k == 1 || k == 2), at.y + 0.3 * (k > 1)};
        }
        add_points(c, TETHER_SHAPE_RING, 4 * i, 4);
    }
}

static void noisy_line(crowd *c) {
    for (int i = 0; i < c->size; i++) {
        c->points[i] = noisy(c, 20.0 * i / c->size, 0.06);
    }
    add_points(c, TETHER_SHAPE_LINE, 0, c->size);
}

static void noisy_ring(crowd *c) {
    for (int i = 0; i < c->size; i++) {
        c->points[i] = scan_hit(c, i, 3);
    }
    add_points(c, TETHER_SHAPE_RING, 0, c->size);
}

static void parallel_lines(crowd *c) {
    for (int i = 0; i < c->size; i++) {
        double x = 7 + 3.0 * i / c->size;
        c->points[2 * i] = (tether_point){x, 7};
        c->points[2 * i + 1] = (tether_point){x + 4, 13};
        add_points(c, TETHER_SHAPE_LINE, 2 * i, 2);
    }
}

/* From the map as given to the answer, with empty caches. NAN if a limit refuses it. */
static double time_plan(const crowd *c, bool in_map, double radius) {
    const tether_point room[] = {{0, 0}, {c->side, 0}, {c->side, c->side}, {0, c->side}};
    tether_request r = TETHER_REQUEST_INIT;
    r.anchor = (tether_point){3, 9};
    r.goals = &(tether_point){5, 12};
    r.goal_count = 1;
    r.tether_length = 1e4;
    r.robot_radius = radius;
    r.snap = 1;
    r.obstacles = c->shapes;
    r.obstacle_count = in_map ? 0 : c->count;
    tether_error error;
    double began = clock_ms();
    tether_map *map = tether_map_from_shapes((tether_line){room, 4}, c->shapes,
                                             in_map ? c->count : 0, NULL, &error);
    tether_status status = map ? tether_solve(map, &r, NULL, &error) : error.status;
    double ms = clock_ms() - began;
    tether_map_free(map);
    if (status != TETHER_OK && status != TETHER_TOO_LARGE) {
        give_up("crowds", error.detail);
    }
    return status == TETHER_OK ? ms : NAN;
}

static double time_crowd(void (*draw)(crowd *), int size, bool in_map, double radius) {
    crowd c = {.size = size, .side = 20, .random = 1};
    c.shapes = calloc((size_t)size, sizeof *c.shapes);
    c.points = calloc((size_t)size * MOST_POINTS_EACH, sizeof *c.points);
    if (!c.shapes || !c.points) {
        give_up("crowds", "memory ran out");
    }
    draw(&c);
    double ms[RUNS];
    int runs = 0;
    do {
        ms[runs] = time_plan(&c, in_map, radius);
    } while (ms[runs++] < 1000 && runs < RUNS);
    free(c.shapes);
    free(c.points);
    return median(ms, runs);
}

void bench_crowds(void) {
    static const struct {
        const char *name;
        void (*draw)(crowd *);
        int size;
    } CROWDS[] = {
        {"scan of circles", scan_of_circles, 3600}, {"scan of points", scan_of_points, 3600},
        {"stacked circles", stacked_circles, 3000}, {"heaped circles", heaped_circles, 3000},
        {"scattered posts", scattered_posts, 3000}, {"scan of squares", scan_of_squares, 3000},
        {"noisy line", noisy_line, 3000},           {"noisy ring", noisy_ring, 3000},
        {"parallel lines", parallel_lines, 300}};
    printf("\n%-40s %9s %9s %9s\n", "/tp among shapes", "ms", "tenfold", "ratio");
    for (size_t i = 0; i < sizeof CROWDS / sizeof *CROWDS; i++) {
        for (int variant = 0; variant < 3; variant++) {
            bool in_map = variant > 0;
            double radius = variant < 2 ? 0.3 : 0;
            double few = time_crowd(CROWDS[i].draw, CROWDS[i].size, in_map, radius);
            double many = time_crowd(CROWDS[i].draw, 10 * CROWDS[i].size, in_map, radius);
            printf("%5d %-17s %-8s %-7s %9.1f %9.1f %9.1f\n", CROWDS[i].size, CROWDS[i].name,
                   in_map ? "map" : "request", radius > 0 ? "disc" : "point", few, many,
                   many / few);
        }
    }
}
