#include "geometry/mesh/locate.h"

typedef struct point_query {
    const mesh *m;
    place found;
    int32_t preferred;
} point_query;

static void try_triangle(void *context, int32_t triangle) {
    point_query *q = context;
    if ((q->found.triangle == NONE || (q->m->components[triangle] == q->preferred &&
                                       q->m->components[q->found.triangle] != q->preferred)) &&
        triangle_contains(q->m, triangle, q->found.at)) {
        q->found.triangle = triangle;
    }
}

place mesh_locate(const mesh *m, point p, int32_t preferred) {
    point_query q = {m, {p, NONE}, preferred};
    box_tree_visit(&m->triangles, &(probe){vec_of(p), vec_of(p), 0}, try_triangle, &q);
    return q.found;
}

typedef struct wall_query {
    const mesh *m;
    probe reach;
    vec heading;
    int32_t found;
    double distance;
} wall_query;

typedef struct corner_query {
    scope *scope;
    const mesh *m;
    point at;
    index_list found;
} corner_query;

static void try_corner(void *context, int32_t index) {
    corner_query *q = context;
    if (point_equal(q->m->corners[index].at, q->at)) {
        PUSH(q->scope, q->found, index);
    }
}

index_list mesh_corners_at(scope *s, const mesh *m, place p) {
    corner_query q = {s, m, p.at, {0}};
    if (mesh_edge_leaving(m, p) != NONE) {
        box_tree_visit(&m->walls, &(probe){vec_of(p.at), vec_of(p.at), 0}, try_corner, &q);
    }
    return q.found;
}

place mesh_place_on_wall(const mesh *m, int32_t wall, vec near) {
    place start = mesh_corner_place(m, wall);
    point end = mesh_wall_end(m, wall);
    vec inward = vec_left(vec_heading(vec_of(start.at), vec_of(end)));
    /* Rounding moves a point by at most 0.71, so a step of 0.75 ends on the free side. */
    for (int nudge = 0; nudge < 3; nudge++) {
        place p = {point_nearest(vec_step(near, inward, 0.75 * nudge)), start.triangle};
        if (triangle_contains(m, p.triangle, p.at)) {
            return p;
        }
        p = mesh_locate(m, p.at, m->components[start.triangle]);
        if (p.triangle != NONE) {
            return p;
        }
    }
    /* The tip of a needle holds no lattice point. */
    bool end_is_nearer = vec_distance(near, vec_of(end)) < vec_distance(near, vec_of(start.at));
    return (place){end_is_nearer ? end : start.at, start.triangle};
}

static void try_nearer(void *context, int32_t wall) {
    wall_query *q = context;
    double distance = vec_distance(q->reach.from, nearest_on_wall(q->m, wall, q->reach.from));
    if (distance < q->reach.radius) {
        q->reach.radius = distance;
        q->found = wall;
    }
}

int32_t mesh_nearest_wall_point(const mesh *m, vec p, double reach, vec *nearest) {
    wall_query q = {.m = m, .reach = {p, p, reach}, .found = NONE};
    box_tree_visit(&m->walls, &q.reach, try_nearer, &q);
    if (q.found != NONE) {
        *nearest = nearest_on_wall(m, q.found, p);
    }
    return q.found;
}

bool mesh_nearest_wall(const mesh *m, point p, double reach, place *nearest) {
    vec foot = {0, 0};
    int32_t wall = mesh_nearest_wall_point(m, vec_of(p), reach, &foot);
    if (wall == NONE) {
        return false;
    }
    *nearest = mesh_place_on_wall(m, wall, foot);
    return point_distance(nearest->at, p) <= reach;
}

/* Narrows `span` to where start + rate * t lies between low and high. */
static void clip(interval *span, double start, double rate, double low, double high) {
    if (rate == 0) {
        span->to = start > low && start < high ? span->to : -INFINITY;
        return;
    }
    double a = (low - start) / rate, b = (high - start) / rate;
    span->from = greater(span->from, lesser(a, b));
    span->to = lesser(span->to, greater(a, b));
}

/* The points near a wall are a rectangle along it and a disc at each end. Their union is convex, so
 * the line meets it in one interval. */
interval wall_shadow(const mesh *m, int32_t wall, vec origin, vec heading, double radius) {
    vec ends[2] = {vec_minus(vec_of(m->corners[wall].at), origin),
                   vec_minus(vec_of(mesh_wall_end(m, wall)), origin)};
    double asides[2] = {vec_cross(heading, ends[0]), vec_cross(heading, ends[1])};
    interval shadow = {INFINITY, -INFINITY};
    if (lesser(asides[0], asides[1]) >= radius || greater(asides[0], asides[1]) <= -radius) {
        return shadow;
    }
    vec along = vec_minus(ends[1], ends[0]);
    double squared = vec_dot(along, along), width = radius * sqrt(squared);
    interval beside = {-INFINITY, INFINITY};
    clip(&beside, -vec_dot(along, ends[0]), vec_dot(along, heading), 0, squared);
    clip(&beside, -vec_cross(along, ends[0]), vec_cross(along, heading), -width, width);
    if (beside.from < beside.to) {
        shadow = beside;
    }
    for (int i = 0; i < 2; i++) {
        if (fabs(asides[i]) < radius) {
            double middle = vec_dot(heading, ends[i]);
            double half = sqrt((radius - asides[i]) * (radius + asides[i]));
            shadow =
                (interval){lesser(shadow.from, middle - half), greater(shadow.to, middle + half)};
        }
    }
    return shadow;
}

static void try_contact(void *context, int32_t wall) {
    wall_query *q = context;
    interval shadow = wall_shadow(q->m, wall, q->reach.from, q->heading, q->reach.radius);
    if (shadow.to > 0 && shadow.from < q->distance) {
        q->found = wall;
        q->distance = shadow.from;
    }
}

double mesh_first_contact(const mesh *m, vec from, vec to, double radius) {
    double length = vec_distance(from, to);
    wall_query q = {
        m, {from, to, radius}, length > 0 ? vec_heading(from, to) : (vec){1, 0}, NONE, length};
    box_tree_visit(&m->walls, &q.reach, try_contact, &q);
    return q.found == NONE ? INFINITY : greater(q.distance, 0);
}
