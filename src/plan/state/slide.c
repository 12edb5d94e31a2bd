#include "plan/state/slide.h"

#include "geometry/mesh/locate.h"

enum { MAX_NESTED_DETOURS = 8 };

typedef struct slider {
    cover *cover;
    vec from, to;
    double graze;
    int32_t moves_left;
} slider;

/* Goes by way of the corners of each wall in the way, if those lie on the line all but exactly. */
static lift slide(slider *t, lift at, point to, int depth) {
    const mesh *m = t->cover->walker.mesh;
    while (at.node != NONE) {
        lift moved = cover_move(t->cover, at, to);
        if (moved.node != NONE || depth > MAX_NESTED_DETOURS || --t->moves_left < 0) {
            return moved;
        }
        int32_t wall = t->cover->walker.stopped_by;
        const int32_t near[3] = {wall, m->corners[wall].next, m->corners[wall].previous};
        for (int i = 0; i < 3 && moved.node == NONE; i++) {
            point via = m->corners[near[i]].at;
            if (!point_equal(via, to) && !point_equal(via, at.at) &&
                point_distance(via, to) < point_distance(at.at, to) + 2 * t->graze &&
                distance_to_segment(vec_of(via), t->from, t->to) <= t->graze) {
                moved = slide(t, at, via, depth + 1);
            }
        }
        at = moved;
    }
    return at;
}

lift slide_move(cover *c, lift from, point to, double graze, vec *stop) {
    lift moved = cover_move(c, from, to);
    if (moved.node != NONE) {
        return moved;
    }
    *stop = c->walker.stopped_at;
    const mesh *m = c->walker.mesh;
    slider t = {c, vec_of(from.at), vec_of(to), graze, 64 + 4 * m->corner_count};
    place end = mesh_locate(m, to, NONE);
    if (end.triangle == NONE && !mesh_nearest_wall(m, to, graze, &end)) {
        end.at = to;
    }
    moved = slide(&t, from, end.at, 0);
    if (moved.node == NONE) {
        *stop = nearest_on_segment(c->walker.stopped_at, t.from, t.to);
    }
    return moved;
}
