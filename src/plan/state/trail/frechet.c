#include "plan/state/trail/frechet.h"

#include "base/heap.h"
#include "geometry/mesh/locate.h"

/* Going on to the next segment off the trail costs this much more, so that it loses a tie with
 * crossing an edge. The line then comes back to the trail as soon as it can, and leaves it as late.
 */
enum { LINGER_PENALTY = 2 };

static double segment_distance(point a, point b, point c, point d) {
    if (segments_cross(a, b, c, d)) {
        return 0;
    }
    vec p = vec_of(a), q = vec_of(b), r = vec_of(c), s = vec_of(d);
    return lesser(lesser(distance_to_segment(p, r, s), distance_to_segment(q, r, s)),
                  lesser(distance_to_segment(r, p, q), distance_to_segment(s, p, q)));
}

vec nearest_on_edge(const mesh *m, int32_t edge, point p) {
    return nearest_on_segment(vec_of(p), vec_of(mesh_origin(m, edge)),
                              vec_of(mesh_destination(m, edge)));
}

/* The distance to a triangle's nearest edge, or nearest wall, and which that is. */
static heap_entry nearest_edge(const mesh *m, int32_t triangle, point p, bool walls_only) {
    heap_entry nearest = {INFINITY, NONE};
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (!walls_only || mesh_twin(m, edge) == NONE) {
            double distance = vec_distance(vec_of(p), nearest_on_edge(m, edge, p));
            nearest = distance < nearest.key ? (heap_entry){distance, edge} : nearest;
        }
    }
    return nearest;
}

/* A sliver may have no lattice point at the foot. */
place place_on_walls(const mesh *m, int32_t triangle, point p) {
    int32_t edge = nearest_edge(m, triangle, p, true).item;
    vec foot = nearest_on_edge(m, edge, p);
    place found = mesh_place_on_wall(m, mesh_origin_corner(m, edge), foot);
    point ends[2] = {mesh_origin(m, edge), mesh_destination(m, edge)};
    int nearer = vec_distance(foot, vec_of(ends[1])) < vec_distance(foot, vec_of(ends[0]));
    return (place){triangle_contains(m, triangle, found.at) ? found.at : ends[nearer], triangle};
}

double cell_cost(const mesh *m, point_span line, cell to) {
    const point *at = &line.points[to.segment];
    if (to.entry != NONE) {
        return segment_distance(at[0], at[1], mesh_origin(m, to.entry),
                                mesh_destination(m, to.entry));
    }
    bool is_end = to.segment == line.count - 1;
    return triangle_contains(m, to.triangle, *at)
               ? 0
               : nearest_edge(m, to.triangle, *at, is_end).key + LINGER_PENALTY;
}

int cell_moves(const mesh *m, cell from, int32_t index, cell moves[MOST_MOVES]) {
    int count = 0;
    for (int32_t edge = 3 * from.triangle; edge < 3 * from.triangle + 3; edge++) {
        int32_t twin = mesh_twin(m, edge);
        if (twin != NONE && edge != from.entry) {
            moves[count++] = (cell){from.segment, twin / 3, index, twin, from.node};
        }
    }
    moves[count++] = (cell){from.segment + 1, from.triangle, index, NONE, from.node};
    return count;
}
