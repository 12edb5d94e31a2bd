#include "plan/state/trail/drift_loops.h"

#include "geometry/mesh/locate.h"
#include "plan/core/time_limit.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/given_bends.h"

/* Larger: slower drift is recognised, and each point takes longer. */
enum { LONGEST_LOOP = 256 };

/* A walk of n steps spreads as the square root of n, and a drive as n. So a loop looks driven if
 * its area, or the square of its extent, is this many times the sum of its squared steps. A regular
 * polygon needs ten sides. */
static const double DRIVEN_AREA = 0.75, DRIVEN_EXTENT = 4;

typedef struct loop {
    point_span ring; /* closed by a crossing of its first and last steps */
    point crossing;
    box bounds;
} loop;

static vec centre_of(box b) {
    return vec_between(vec_of(b.min), vec_of(b.max), 0.5);
}

/* The shortest loop that the line's last step closes, from the point `floor` on. Its ring is empty
 * if there is none, or it is too wide for `snap`. */
static loop last_loop(const planner *p, const point *points, int32_t floor, int32_t last) {
    point a = points[last - 1], b = points[last];
    box bounds = {a, a};
    vec wall;
    if (mesh_nearest_wall_point(p->map->mesh, vec_of(a), 2 * snap_distance(p), &wall) == NONE) {
        return (loop){0}; /* it would enclose nothing */
    }
    for (int32_t i = last - 2; i > floor && i > last - LONGEST_LOOP; i--) {
        point c = points[i - 1], d = points[i], size;
        bounds = box_union(bounds, (box){d, d});
        size = point_minus(bounds.max, bounds.min);
        if (greater(size.x, size.y) > 2 * snap_distance(p)) {
            break;
        }
        double before = (double)orient(c, d, a), after = (double)orient(c, d, b);
        if (before != 0 && before * after <= 0 &&
            sign_of(orient(a, b, c)) * sign_of(orient(a, b, d)) <= 0) {
            point at = point_nearest(vec_between(vec_of(a), vec_of(b), before / (before - after)));
            return (loop){{points + i, last - i}, at, box_union(bounds, (box){at, at})};
        }
    }
    return (loop){0};
}

static point loop_point(const loop *l, int32_t index) {
    return index < 0 || index == l->ring.count ? l->crossing : l->ring.points[index];
}

static bool is_within_snap(const planner *p, const loop *l) {
    bool is_within = l->ring.count > 0;
    for (int32_t i = 0; i <= l->ring.count && is_within; i++) {
        is_within =
            vec_distance(vec_of(loop_point(l, i)), centre_of(l->bounds)) <= snap_distance(p);
    }
    return is_within;
}

static bool looks_driven(const planner *p, const loop *l) {
    double area = 0, squares = 0, extent = point_distance(l->bounds.min, l->bounds.max);
    bool keeps_clear = p->space->radius > 0;
    for (int32_t i = 0; i <= l->ring.count; i++) {
        point a = loop_point(l, i - 1), b = loop_point(l, i);
        area += (double)orient(l->crossing, a, b) / 2;
        squares += point_distance(a, b) * point_distance(a, b);
        keeps_clear = keeps_clear && could_drive(p, a, b);
    }
    return keeps_clear || fabs(area) >= DRIVEN_AREA * squares ||
           extent * extent >= DRIVEN_EXTENT * squares;
}

static bool encloses(const loop *l, point at) {
    bool is_inside = false;
    for (int32_t i = 0; i <= l->ring.count; i++) {
        point a = loop_point(l, i - 1), b = loop_point(l, i);
        is_inside ^= (a.y > at.y) != (b.y > at.y) && (orient(a, b, at) > 0) == (b.y > a.y);
    }
    return is_inside;
}

typedef struct corner_search {
    const mesh *mesh;
    const loop *loop;
    probe near;
    doubt found;
} corner_search;

static void try_corner(void *context, int32_t index) {
    corner_search *q = context;
    point at = q->mesh->corners[index].at;
    if (encloses(q->loop, at)) {
        q->found = (doubt){true, vec_of(at)};
        q->near.radius = -1;
    }
}

static doubt enclosed_corner(const planner *p, const loop *l) {
    vec centre = centre_of(l->bounds);
    corner_search q = {p->map->mesh, l,
                       .near = {centre, centre, vec_distance(centre, vec_of(l->bounds.max))}};
    box_tree_visit(&q.mesh->walls, &q.near, try_corner, &q);
    return q.found;
}

static bool has_bend(const planner *p, const loop *l) {
    bool found = false;
    for (int32_t i = 0; i < l->ring.count && !found; i++) {
        found = is_on_corner(p, l->ring.points[i]);
    }
    return found;
}

doubt erase_drift_loops(planner *p, point_list *line) {
    point *points = line->items;
    int32_t floor = first_position(p, (point_span){points, line->count}), last = floor;
    doubt lap = {0};
    for (int32_t next = floor + 1; next < line->count; next++) {
        planner_check_time(p);
        points[++last] = points[next];
        for (loop l = last_loop(p, points, floor, last); is_within_snap(p, &l);
             l = last_loop(p, points, floor, last)) {
            bool is_taut = has_bend(p, &l);
            doubt obstacle = enclosed_corner(p, &l);
            if (is_taut || (obstacle.is_open && looks_driven(p, &l))) {
                lap = lap.is_open || is_taut ? lap : obstacle;
                floor = last - 1;
            } else {
                int32_t first = last - l.ring.count;
                points[first + 1] = points[last];
                points[first] = l.crossing;
                last = first + 1;
            }
        }
    }
    line->count = last < line->count ? last + 1 : line->count;
    return lap;
}
