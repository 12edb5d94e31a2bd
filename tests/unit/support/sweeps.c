#include "support/sweeps.h"

#include "support/clock.h"

#include <math.h>
#include <stdlib.h>

enum { RASTER_SIDE = 90 };

tether_request coverage_request(tether_point anchor, double tether_length, double radius,
                                double width) {
    tether_request request = request_for(TETHER_TASK_COVERAGE, anchor, tether_length);
    request.robot_radius = radius;
    request.width = width;
    request.time_limit_ms = 1e-3;
    return request;
}

const tether_result *try_coverage(scope *s, const tether_map *map, const tether_request *request,
                                  tether_error *error) {
    clock_jump_after(0, 0);
    const tether_result *plan = try_solve(s, map, request, error);
    clock_restore();
    return plan;
}

const tether_result *must_cover(scope *s, const tether_map *map, const tether_request *request) {
    tether_error error;
    const tether_result *plan = try_coverage(s, map, request, &error);
    ck_assert_msg(error.status == TETHER_OK, "%s", error.detail);
    return plan;
}

static bool sweeps_from(const scene *where, tether_point at, tether_point p, double radius) {
    return (p.x - at.x) * (p.x - at.x) + (p.y - at.y) * (p.y - at.y) <= radius * radius &&
           scene_clearance(where, at, p) > -1e-6;
}

static bool line_sweeps(const scene *where, tether_line line, tether_point p, double radius) {
    for (size_t i = 0; i < line.count; i++) {
        tether_point a = line.points[i - (i > 0)], b = line.points[i];
        double dx = b.x - a.x, dy = b.y - a.y, squared = dx * dx + dy * dy;
        double t = squared > 0 ? ((p.x - a.x) * dx + (p.y - a.y) * dy) / squared : 0;
        t = t < 0 ? 0 : t > 1 ? 1 : t;
        if (sweeps_from(where, (tether_point){a.x + t * dx, a.y + t * dy}, p, radius) ||
            sweeps_from(where, b, p, radius)) {
            return true;
        }
    }
    return false;
}

bool is_swept(const scene *where, const tether_request *request, const tether_result *plan,
              tether_point p, double radius) {
    bool swept = false;
    for (size_t i = 0; i < plan->leg_count && !swept; i++) {
        swept = plan->legs[i]->working && line_sweeps(where, plan->legs[i]->path, p, radius);
    }
    for (size_t i = 0; i < request->covered_count && !swept; i++) {
        swept = line_sweeps(where, request->covered[i], p, radius);
    }
    return swept;
}

static bool is_deep_in(const tether_polygon *polygons, size_t count, tether_point p, double depth) {
    bool inside = true;
    for (int i = 0; i < 16 && inside; i++) {
        inside = is_in_polygons(polygons, count,
                                (tether_point){p.x + 1.1 * depth * cos(i * M_PI / 8),
                                               p.y + 1.1 * depth * sin(i * M_PI / 8)});
    }
    return inside;
}

static double ring_area(tether_line ring) {
    double doubled = 0;
    for (size_t i = 0, k = ring.count - 1; i < ring.count; k = i++) {
        doubled += ring.points[k].x * ring.points[i].y - ring.points[k].y * ring.points[i].x;
    }
    return doubled / 2;
}

static double polygons_area(const tether_polygon *polygons, size_t count) {
    double area = 0;
    for (size_t i = 0; i < count; i++) {
        area += ring_area(polygons[i].boundary);
        for (size_t k = 0; k < polygons[i].hole_count; k++) {
            area += ring_area(polygons[i].holes[k]);
        }
    }
    return area;
}

static bool is_in_region(const scene *where, const tether_request *request, tether_point p) {
    bool inside = request->region_count == 0;
    for (size_t i = 0; i < request->region_count; i++) {
        inside |= is_in_ring(request->region[i].points, p);
    }
    return inside && scene_clearance(where, p, p) > 1e-6;
}

void assert_true_coverage(const scene *where, const tether_request *request,
                          const tether_result *plan) {
    const tether_coverage *told = plan->coverage;
    double cell = where->size / RASTER_SIDE, region = 0, covered = 0, radius = request->width / 2;
    double tolerance = request->tolerance < 0 ? request->robot_radius / 20 : request->tolerance;
    double gap = fmax(tolerance, 0.002 * request->width), noise = 1e-6 * where->size;
    bool is_met = !has_warning(plan, "coverage_incomplete");
    uint64_t random = 1;
    for (int i = 0; i < RASTER_SIDE * RASTER_SIDE; i++) {
        div_t at = div(i, RASTER_SIDE);
        tether_point p = {(at.rem + random_unit(&random)) * cell,
                          (at.quot + random_unit(&random)) * cell};
        if (!is_in_region(where, request, p)) {
            continue;
        }
        bool swept = is_swept(where, request, plan, p, radius + noise);
        bool is_left = is_in_polygons(told->left, told->left_count, p);
        ck_assert_msg(swept || is_left ||
                          is_in_polygons(told->out_of_reach, told->out_of_reach_count, p),
                      "[%g, %g] is not swept, and not missed", p.x, p.y);
        ck_assert_msg(!is_left || !is_met || request->min_share < 1 ||
                          !is_deep_in(told->left, told->left_count, p, gap / 2),
                      "[%g, %g] is left", p.x, p.y);
        region += cell * cell;
        covered += swept * cell * cell;
    }
    /* Only cells on a border err, and those by a random amount. */
    double error = 0.012 * where->size * where->size, exact = 1e-5 * where->size * where->size;
    ck_assert_double_eq_tol(told->region, region, error);
    ck_assert_double_eq_tol(told->covered, covered, error);
    ck_assert_double_eq_tol(told->reachable - told->covered,
                            polygons_area(told->left, told->left_count), exact);
    ck_assert_double_eq_tol(told->region - told->reachable,
                            polygons_area(told->out_of_reach, told->out_of_reach_count), exact);
    ck_assert(!is_met ||
              told->covered >= fmin(request->min_share, 0.99) * told->reachable * (1 - 1e-9));
}

static const tether_state *drive(scope *s, const tether_map *map, tether_request check,
                                 const tether_state *from, tether_line path) {
    check.start = pose_on(from->tether);
    check.path = path;
    const tether_result *replay = must_solve(s, map, &check);
    ck_assert_msg(replay->violation == TETHER_REASON_NONE, "%s at [%g, %g]",
                  tether_reason_name(replay->violation), replay->violation_position.x,
                  replay->violation_position.y);
    return replay->end;
}

void assert_drivable(scope *s, const tether_map *map, const tether_request *request,
                     const tether_result *plan) {
    tether_request check = *request;
    check.task = TETHER_TASK_CHECK;
    check.time_limit_ms = 60000;
    check.cache = keep_cache(s, 1 << 24);
    const tether_state *end = drive(s, map, check, plan->start, plan->path);
    ck_assert_double_eq_tol(end->paid_out, plan->end->paid_out, 1e-5);
    bool may_cross = request->allow_self_crossing || plan->start->self_crossing;
    end = plan->start;
    for (size_t i = 1; i < plan->path.count && !may_cross; i++) {
        tether_point a = plan->path.points[i - 1], b = plan->path.points[i];
        drive(s, map, check, end, LINE(a, {(a.x + b.x) / 2, (a.y + b.y) / 2}));
        end = drive(s, map, check, end, LINE(a, b));
    }
}
