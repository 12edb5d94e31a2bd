#include "plan/state/disc/blocking_gap.h"

#include "geometry/mesh/locate.h"

/* A side begins within a radius of its place. It slides towards the other this many times, each
 * over up to this many walls. */
enum { SLIDES = 4, WALLS_PER_SLIDE = 4 };

typedef struct gap_side {
    int32_t wall; /* of the map's mesh */
    vec at;
} gap_side;

/* The real wall that a grown one comes from, this far along it from the point `at`. */
static gap_side side_behind(const planner *p, int32_t wall, point at, double ahead) {
    const mesh *m = p->space->mesh;
    vec along = vec_heading(vec_of(m->corners[wall].at), vec_of(mesh_wall_end(m, wall)));
    vec behind = vec_step(vec_step(vec_of(at), along, ahead), vec_left(along), -p->space->radius);
    gap_side side = {NONE, behind};
    side.wall = mesh_nearest_wall_point(p->map->mesh, behind, INFINITY, &side.at);
    return side;
}

static gap_side slide_towards(const mesh *m, gap_side side, gap_side other) {
    int32_t wall = side.wall;
    for (int i = 0; i < WALLS_PER_SLIDE; i++) {
        wall = m->corners[wall].previous;
    }
    for (int i = 0; i <= 2 * WALLS_PER_SLIDE; i++, wall = m->corners[wall].next) {
        vec at = nearest_on_wall(m, wall, other.at);
        /* Walls that lead around the end of a slot come to the other side itself. */
        bool is_own = vec_distance(at, side.at) < vec_distance(side.at, other.at) - ROUNDING;
        if (is_own && vec_distance(at, other.at) < vec_distance(side.at, other.at) - ROUNDING) {
            side = (gap_side){wall, at};
        }
    }
    return side;
}

static narrow_gap narrowest(const planner *p, gap_side a, gap_side b) {
    for (int i = 0; i < SLIDES; i++) {
        gap_side slid_a = slide_towards(p->map->mesh, a, b);
        gap_side slid_b = slide_towards(p->map->mesh, b, slid_a);
        /* A gap that tapers is named where the robot stops, not at its far end. */
        if (vec_distance(vec_between(slid_a.at, slid_b.at, 0.5), vec_between(a.at, b.at, 0.5)) >
            p->space->radius) {
            break;
        }
        a = slid_a;
        b = slid_b;
    }
    return (narrow_gap){vec_between(a.at, b.at, 0.5), .width = vec_distance(a.at, b.at)};
}

narrow_gap gap_behind_cusp(const planner *p, int32_t cusp) {
    const corner *c = &p->space->mesh->corners[cusp];
    return narrowest(p, side_behind(p, c->previous, c->at, 0), side_behind(p, cusp, c->at, 0));
}

/* Each outline runs on for half a side of an arc's polygon, so the gap is at most twice that. */
narrow_gap gap_behind_wall(const planner *p, int32_t wall, point at) {
    double half_side = p->space->radius * tan(p->space->shape.half_angle);
    return narrowest(p, side_behind(p, wall, at, -half_side), side_behind(p, wall, at, half_side));
}
