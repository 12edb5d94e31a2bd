#include "plan/drive/room.h"

#include "geometry/mesh/locate.h"

#define DISC_GROWTH 3
/* A disc that keeps this much of its radius in a step has stopped shrinking. */
#define SETTLED 0.999

typedef struct approach_query {
    const mesh *mesh;
    probe reach;
    approach best;
    double squared; /* of the best distance */
} approach_query;

static inline void try_pair(approach_query *q, vec on_segment, vec on_wall) {
    vec between = vec_minus(on_segment, on_wall);
    double squared = vec_dot(between, between);
    if (squared < q->squared) {
        q->squared = squared;
        q->reach.radius = sqrt(squared);
        q->best = (approach){on_segment, on_wall, q->reach.radius};
    }
}

/* Segments that do not cross are nearest at an end of one. The wall's far end begins the next. */
static void try_wall(void *context, int32_t wall) {
    approach_query *q = context;
    vec a = vec_of(q->mesh->corners[wall].at), b = vec_of(mesh_wall_end(q->mesh, wall));
    try_pair(q, nearest_on_segment(a, q->reach.from, q->reach.to), a);
    try_pair(q, q->reach.from, nearest_on_segment(q->reach.from, a, b));
    try_pair(q, q->reach.to, nearest_on_segment(q->reach.to, a, b));
}

approach closest_approach(const mesh *m, vec from, vec to, double reach) {
    approach_query q = {m, {from, to, reach}, {from, from, reach}, reach * reach};
    box_tree_visit(&m->walls, &q.reach, try_wall, &q);
    return q.best;
}

double line_clearance(const mesh *m, const point *points, int32_t count, double reach) {
    for (int32_t i = 1; i < count; i++) {
        reach = closest_approach(m, vec_of(points[i - 1]), vec_of(points[i]), reach).distance;
    }
    return reach;
}

/* The radius of the disc through the wall that is deepest in this one, or the same if none is. The
 * last unit is left out, since the disc touches a wall. */
static double shrink_disc(const mesh *m, vec on_wall, vec direction, double radius) {
    vec inside = on_wall;
    if (mesh_nearest_wall_point(m, vec_step(on_wall, direction, radius), radius - 1, &inside) ==
        NONE) {
        return radius;
    }
    vec chord = vec_minus(inside, on_wall);
    return vec_dot(chord, chord) / (2 * vec_dot(chord, direction));
}

/* The disc grows until it holds a wall, since a small one is the quicker to search, and then
 * shrinks until it is empty. */
double medial_distance(const mesh *m, vec on_wall, vec direction, double least, double most) {
    ASSERT(least > 0);
    double radius = least, tried = least;
    while (radius == tried && tried < most) {
        tried = lesser(DISC_GROWTH * tried, most);
        radius = shrink_disc(m, on_wall, direction, tried);
    }
    while (radius > least && radius < SETTLED * tried) {
        tried = radius;
        radius = shrink_disc(m, on_wall, direction, tried);
    }
    return radius;
}
