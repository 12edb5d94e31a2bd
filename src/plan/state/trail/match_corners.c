#include "plan/state/trail/match_corners.h"

#include "plan/state/points/snap.h"

/* Larger: more motions are recognised, and more trails are taken for taut lines by chance. */
static const double MOST_TURN = 0.02;    /* of the map, in radians */
static const double MOST_STRETCH = 0.01; /* of a segment, as a share of how far it has moved */

/* One bend has no distance to confirm it. It counts only if its move is at most a few times the
 * deviation, and the bend stands out from its chord by several times that move. */
enum { LONE_BEND_MOVE = 3, LONE_BEND_HEIGHT = 4 };
/* A longer run spans this many times its move. Steps of a trail on a grid match corners too. */
enum { RUN_SPAN = 16 };

typedef struct matching {
    scope *scope;
    const mesh *mesh;
    const point *points;
    int32_t count;
    double reach, deviation;
    index_list run, best; /* tangents, for the points from the second on */
    double best_move;
    probe next;
    int32_t found;
} matching;

static point last_corner(const matching *m) {
    return tangent_point(m->mesh, LAST(m->run));
}

/* Whether the line is taut at the run's last corner if it goes on to `to`. */
static bool holds(const matching *m, point to) {
    const index_list *run = &m->run;
    int32_t tangent = LAST(*run);
    point at = tangent_point(m->mesh, tangent);
    point from = run->count > 1 ? tangent_point(m->mesh, run->items[run->count - 2]) : m->points[0];
    return tangent_for(m->mesh, tangent / 2, point_minus(to, at)) == tangent &&
           tangent_holds(tangent, from, at, to);
}

/* The tangent at a corner for the run's next point, or NONE. */
static int32_t tangent_near(const matching *m, int32_t index, point from) {
    point at = m->mesh->corners[index].at;
    bool is_near = index < m->mesh->convex_count && !point_equal(at, from) &&
                   point_distance(at, m->points[m->run.count + 1]) <= m->reach;
    return is_near ? tangent_for(m->mesh, index, point_minus(at, from)) : NONE;
}

static void try_next(void *context, int32_t index) {
    matching *m = context;
    const point *given = &m->points[m->run.count];
    point from = last_corner(m), at = m->mesh->corners[index].at;
    double stretch = fabs(point_distance(from, at) - point_distance(given[0], given[1]));
    double miss = vec_distance(vec_of(at), m->next.from);
    if (miss <= m->next.radius &&
        stretch <= 2 * GRAZE + MOST_STRETCH * point_distance(from, given[0])) {
        int32_t tangent = tangent_near(m, index, from);
        if (tangent != NONE && holds(m, at)) {
            m->next.radius = miss;
            m->found = tangent;
        }
    }
}

static bool extend_run(matching *m) {
    const point *given = &m->points[m->run.count];
    vec moved = vec_minus(vec_of(last_corner(m)), vec_of(given[0]));
    vec expected = vec_step(vec_of(given[1]), moved, 1);
    m->next = (probe){expected, expected,
                      2 * GRAZE + MOST_STRETCH * point_distance(last_corner(m), given[0]) +
                          MOST_TURN * point_distance(given[0], given[1])};
    m->found = NONE;
    box_tree_visit(&m->mesh->walls, &m->next, try_next, m);
    if (m->found != NONE) {
        PUSH(m->scope, m->run, m->found);
    }
    return m->found != NONE;
}

static bool is_likely(const matching *m, double move) {
    const point *given = m->points;
    if (m->run.count > 1) {
        return polyline_length(given, m->run.count + 1) >= RUN_SPAN * move;
    }
    return move <= LONE_BEND_MOVE * m->deviation && holds(m, given[2]) &&
           tangent_holds(m->run.items[0], given[0], given[1], given[2]) &&
           distance_to_segment(vec_of(given[1]), vec_of(given[0]), vec_of(given[2])) >=
               LONE_BEND_HEIGHT * move;
}

static void try_first(void *context, int32_t index) {
    matching *m = context;
    m->run.count = 0;
    int32_t tangent = tangent_near(m, index, m->points[0]);
    if (tangent == NONE) {
        return;
    }
    PUSH(m->scope, m->run, tangent);
    double move = point_distance(last_corner(m), m->points[1]);
    while (m->run.count + 2 < m->count && extend_run(m)) {
        move = greater(move, point_distance(last_corner(m), m->points[m->run.count]));
    }
    bool is_better =
        m->run.count > m->best.count || (m->run.count == m->best.count && move < m->best_move);
    if (is_better && is_likely(m, move)) {
        index_list spare = m->best;
        m->best = m->run;
        m->run = spare;
        m->best_move = move;
    }
}

double match_corners(planner *p, point *points, int32_t count, double deviation) {
    matching m = {scope_open(p->scope), p->map->mesh,          points, count,
                  snap_distance(p),     .deviation = deviation};
    if (count > 2) {
        probe near = {vec_of(points[1]), vec_of(points[1]), m.reach};
        box_tree_visit(&m.mesh->walls, &near, try_first, &m);
    }
    for (int32_t i = 0; i < m.best.count && m.best_move > GRAZE; i++) {
        points[i + 1] = tangent_point(m.mesh, m.best.items[i]);
    }
    scope_close(m.scope);
    return m.best_move > GRAZE ? m.best_move : 0;
}
