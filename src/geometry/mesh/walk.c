#include "geometry/mesh/walk.h"

typedef enum { ARRIVED, BLOCKED, AT_CORNER } progress;

static void enter(walker *w, int32_t edge) {
    PUSH(w->scope, w->entered, edge);
    w->triangle = edge / 3;
}

static bool fan_ends_here(const mesh *m, int32_t leaving, point towards, int32_t triangle) {
    point at = mesh_origin(m, leaving);
    return triangle != NONE ? leaving / 3 == triangle
                            : orient(at, mesh_destination(m, leaving), towards) >= 0 &&
                                  orient(at, m->edges[leaving].apex, towards) <= 0;
}

/* Turns about a corner into `triangle`, or if that is NONE into the one that faces `towards`. */
static bool turn_in_fan(walker *w, int32_t first, point towards, int32_t triangle) {
    const mesh *m = w->mesh;
    int32_t before = w->entered.count;
    for (int side = LEFT; side <= RIGHT; side++) {
        for (int32_t leaving = first;;) {
            if (fan_ends_here(m, leaving, towards, triangle)) {
                return true;
            }
            int32_t edge = side == LEFT ? m->edges[leaving].exits[LEFT] : mesh_twin(m, leaving);
            if (edge == NONE) {
                break;
            }
            enter(w, edge);
            leaving = side == LEFT ? edge : edge_next(edge);
        }
        w->entered.count = before;
        w->triangle = first / 3;
    }
    w->stopped_by = mesh_origin_corner(m, first);
    w->stopped_at = vec_of(mesh_origin(m, first));
    return false;
}

static progress stop_at_wall(walker *w, int32_t wall, point from, point to) {
    point a = mesh_origin(w->mesh, wall), b = mesh_destination(w->mesh, wall);
    double before = (double)orient(a, b, from), after = (double)orient(a, b, to);
    w->stopped_by = mesh_origin_corner(w->mesh, wall);
    w->stopped_at = vec_between(vec_of(from), vec_of(to), before / (before - after));
    return BLOCKED;
}

/* Leaves the triangle through the inside of `edge`, and goes on as far as no corner is met. */
static progress cross_triangles(walker *w, int32_t edge, point *from, point to) {
    const mesh *m = w->mesh;
    point ends[2] = {mesh_destination(m, edge), mesh_origin(m, edge)};
    int32_t ahead = mesh_twin(m, edge);
    if (ahead == NONE) {
        return stop_at_wall(w, edge, *from, to);
    }
    for (;;) {
        enter(w, ahead);
        const mesh_edge *e = &m->edges[ahead];
        int64_t apex_side = orient(*from, to, e->apex);
        int exit = apex_side >= 0 ? RIGHT : LEFT;
        ends[!exit] = e->apex;
        if (orient(ends[RIGHT], ends[LEFT], to) >= 0) {
            return ARRIVED;
        }
        if (apex_side == 0) {
            *from = e->apex;
            return AT_CORNER;
        }
        if (e->exits[exit] == NONE) {
            return stop_at_wall(w, exit == RIGHT ? edge_next(ahead) : edge_previous(ahead), *from,
                                to);
        }
        ahead = e->exits[exit];
    }
}

static progress advance(walker *w, point *from, point to) {
    const mesh *m = w->mesh;
    int32_t leaving = mesh_edge_leaving(m, (place){*from, w->triangle});
    if (leaving != NONE && !turn_in_fan(w, leaving, to, NONE)) {
        return BLOCKED;
    }
    for (int32_t edge = 3 * w->triangle, last = edge + 2; edge <= last; edge++) {
        point a = mesh_origin(m, edge), b = mesh_destination(m, edge);
        if (orient(a, b, to) >= 0) {
            continue;
        }
        int64_t a_side = orient(*from, to, a), b_side = orient(*from, to, b);
        if (a_side < 0 && b_side > 0) {
            return cross_triangles(w, edge, from, to);
        }
        if (a_side == 0 || b_side == 0) {
            *from = a_side == 0 ? a : b;
            return AT_CORNER;
        }
    }
    return ARRIVED;
}

bool walk_to_point(walker *w, place from, point to) {
    w->entered.count = 0;
    w->triangle = from.triangle;
    w->touched = false;
    progress state = AT_CORNER;
    while ((state = advance(w, &from.at, to)) == AT_CORNER) {
        w->touched = true;
    }
    return state == ARRIVED;
}

bool walk_to_place(walker *w, place from, place to) {
    if (!walk_to_point(w, from, to.at)) {
        return false;
    }
    if (w->triangle == to.triangle) {
        return true;
    }
    int32_t leaving = mesh_edge_leaving(w->mesh, (place){to.at, w->triangle});
    if (leaving != NONE) {
        return turn_in_fan(w, leaving, to.at, to.triangle);
    }
    for (int32_t edge = 3 * w->triangle; edge < 3 * w->triangle + 3; edge++) {
        int32_t twin = mesh_twin(w->mesh, edge);
        if (twin != NONE && twin / 3 == to.triangle) {
            enter(w, twin);
            return true;
        }
    }
    w->stopped_by = mesh_origin_corner(w->mesh, 3 * w->triangle);
    w->stopped_at = vec_of(to.at);
    return false;
}
