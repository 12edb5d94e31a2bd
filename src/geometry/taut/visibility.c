#include "geometry/taut/visibility.h"

/* A sweep starts on one side and moves to the other, but not past the direction `limit`. */
typedef struct sweep {
    point eye, limit;
    int side;
} sweep;

/* A line touches a corner if one wall there points to its left and the other to its right. */
int32_t tangent_for(const mesh *m, int32_t convex, point direction) {
    const corner *c = &m->corners[convex];
    point in = point_minus(c->at, m->corners[c->previous].at);
    point out = point_minus(m->corners[c->next].at, c->at);
    int turns = sign_of(point_cross(out, direction)) - sign_of(point_cross(in, direction));
    if (turns == 0 && point_cross(in, direction) == 0) {
        turns = sign_of(point_dot(in, direction));
    }
    return turns == 0 ? NONE : 2 * convex + (turns > 0 ? RIGHT : LEFT);
}

static inline void see(visibility *s, point eye, int32_t index) {
    const mesh *m = s->mesh;
    if (index < m->convex_count) {
        int32_t tangent = s->every_corner
                              ? 2 * index
                              : tangent_for(m, index, point_minus(m->corners[index].at, eye));
        if (tangent != NONE) {
            PUSH(s->scope, s->seen, tangent);
        }
    }
}

/* Positive when the sweep meets direction b after a. */
static inline int64_t later(const sweep *w, point a, point b) {
    return w->side == RIGHT ? point_cross(a, b) : point_cross(b, a);
}

/* Sees what lies strictly inside a cone, beyond the half-edge that it enters. */
static inline __attribute__((always_inline)) void sweep_cone(visibility *s, sweep own,
                                                             visibility_cone cone) {
    const sweep *w = &own;
    const mesh_edge *edges = s->mesh->edges;
    for (int64_t crossed = 0;;) {
        for (; cone.edge != NONE; crossed++) {
            const mesh_edge *e = &edges[cone.edge];
            point apex = point_minus(e->apex, w->eye);
            if (later(w, cone.near, apex) <= 0) {
                cone.edge = e->exits[!w->side];
                continue;
            }
            if (later(w, apex, cone.far) > 0) {
                if (later(w, apex, w->limit) >= 0) {
                    PUSH(s->scope, s->cones,
                         (visibility_cone){e->exits[!w->side], e->apex_corner, apex, cone.far});
                }
                cone.far = apex;
            }
            cone.edge = e->exits[w->side];
        }
        if (s->cones.count == 0) {
            s->work += crossed;
            return;
        }
        cone = s->cones.items[--s->cones.count];
        see(s, w->eye, cone.first_seen);
    }
}

/* Looks across a half-edge of the triangle that the eye is in. */
static void sweep_across(visibility *s, const sweep *w, int32_t edge) {
    point ends[2] = {point_minus(mesh_destination(s->mesh, edge), w->eye),
                     point_minus(mesh_origin(s->mesh, edge), w->eye)};
    visibility_cone cone = {mesh_twin(s->mesh, edge), NONE, ends[w->side], ends[!w->side]};
    if (w->side == LEFT) { /* a constant side makes the loop faster */
        sweep_cone(s, (sweep){w->eye, w->limit, LEFT}, cone);
    } else {
        sweep_cone(s, (sweep){w->eye, w->limit, RIGHT}, cone);
    }
}

static void sweep_fan(visibility *s, const sweep *w, const corner *c) {
    const mesh *m = s->mesh;
    see(s, w->eye, w->side == RIGHT ? c->next : c->previous);
    /* The fan's half-edges that leave the corner for RIGHT, that arrive at it for LEFT. */
    int32_t edge = w->side == RIGHT ? c->wall : m->corners[c->previous].wall;
    for (; edge != NONE; edge = m->edges[edge].exits[!w->side]) {
        sweep_across(s, w, w->side == RIGHT ? edge_next(edge) : edge_previous(edge));
        if (later(w, point_minus(m->edges[edge].apex, w->eye), w->limit) < 0) {
            return;
        }
        see(s, w->eye, m->edges[edge].apex_corner);
    }
}

void visible_from_tangent(visibility *s, int32_t tangent) {
    const corner *c = &s->mesh->corners[tangent / 2];
    point behind = s->mesh->corners[tangent % 2 == RIGHT ? c->previous : c->next].at;
    s->seen.count = 0;
    s->work = 0;
    sweep_fan(s, &(sweep){c->at, point_minus(c->at, behind), tangent % 2}, c);
}

static void look_across(visibility *s, const sweep *w, int32_t edge) {
    see(s, w->eye, mesh_origin_corner(s->mesh, edge));
    sweep_across(s, w, edge);
}

void visible_from_place(visibility *s, place from) {
    const mesh *m = s->mesh;
    sweep all_round = {from.at, {0, 0}, RIGHT};
    s->seen.count = 0;
    s->work = 0;
    int32_t leaving = mesh_edge_leaving(m, from);
    if (leaving != NONE) {
        sweep_fan(s, &all_round, &m->corners[mesh_origin_corner(m, leaving)]);
        return;
    }
    for (int32_t edge = 3 * from.triangle; edge < 3 * from.triangle + 3; edge++) {
        int32_t twin = mesh_twin(m, edge);
        if (orient(mesh_origin(m, edge), mesh_destination(m, edge), from.at) != 0) {
            look_across(s, &all_round, edge);
        } else if (twin != NONE) {
            look_across(s, &all_round, edge_next(twin));
            look_across(s, &all_round, edge_previous(twin));
        } else {
            see(s, from.at, mesh_origin_corner(m, edge));
        }
    }
}
