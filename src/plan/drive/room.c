#include "plan/drive/room.h"

#include "geometry/locate.h"

/* A disc counts as empty if this share of its radius is, which leaves out the wall it touches. */
#define EMPTY_SHARE 0.995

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

static bool finds_wall(const mesh *m, vec on_wall, vec direction, double radius, vec *inside) {
    vec centre = vec_step(on_wall, direction, radius);
    return mesh_nearest_wall_point(m, centre, EMPTY_SHARE * radius, inside) != NONE;
}

/* The shrinking ball: a disc with a wall in it gives way to the one through that wall's nearest
 * point. That is smaller by at least half of what was not empty of the radius. */
double medial_distance(const mesh *m, vec on_wall, vec direction, double least, double most) {
    vec inside = on_wall;
    if (most > 2 * least && finds_wall(m, on_wall, direction, least, &inside)) {
        return 0; /* a small disc is the quicker to search */
    }
    double radius = most;
    while (radius > least && finds_wall(m, on_wall, direction, radius, &inside)) {
        vec chord = vec_minus(inside, on_wall);
        radius = vec_dot(chord, chord) / (2 * vec_dot(chord, direction));
    }
    return radius;
}
