#include "plan/state/trail/given_bends.h"

#include "geometry/mesh/locate.h"
#include "plan/state/points/snap.h"

typedef struct corner_search {
    const mesh *mesh;
    probe near;
    int32_t nearest;
} corner_search;

static void try_corner(void *context, int32_t index) {
    corner_search *q = context;
    double distance = vec_distance(vec_of(q->mesh->corners[index].at), q->near.from);
    if (index < q->mesh->convex_count && distance <= q->near.radius) {
        q->near.radius = distance;
        q->nearest = index;
    }
}

/* Of those that could hold a cable, or NONE. */
static int32_t nearest_corner(const planner *p, point at, double reach) {
    corner_search q = {p->map->mesh, {vec_of(at), vec_of(at), reach}, NONE};
    box_tree_visit(&q.mesh->walls, &q.near, try_corner, &q);
    return q.nearest;
}

bool is_on_corner(const planner *p, point at) {
    return nearest_corner(p, at, GRAZE) != NONE;
}

/* Each bend is near a corner, and the cable turns only one way at each. */
int32_t first_position(const planner *p, point_span line) {
    int32_t index = 1, holder_before = NONE;
    for (int side_before = 0; index < line.count - 1; index++) {
        const point *at = line.points + index;
        int32_t holder = nearest_corner(p, *at, snap_distance(p) + GRAZE);
        int side = sign_of(orient(at[-1], at[0], at[1]));
        if (holder == NONE || (holder == holder_before && side * side_before <= 0)) {
            break;
        }
        holder_before = holder;
        side_before = side;
    }
    return index;
}

bool could_drive(const planner *p, point a, point b) {
    double clearance = greater(p->space->radius / 2, 1);
    return mesh_first_contact(p->map->mesh, vec_of(a), vec_of(b), clearance) == INFINITY;
}
