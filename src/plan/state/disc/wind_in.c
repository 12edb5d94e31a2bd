#include "plan/state/disc/wind_in.h"

#include "base/table.h"
#include "geometry/mesh/locate.h"
#include "plan/core/time_limit.h"
#include "plan/state/disc/blocking_gap.h"

/* A point of the disc's space, in both covers. */
typedef struct wound {
    int32_t node; /* in `back` */
    lift cable;
    double length;
} wound;

typedef struct winding {
    planner *planner;
    scope *scope;
    const mesh *mesh;
    cover *cables;
    bool seeks_root;
    bool skips_walls;     /* they take most of the work, and matter only if the root is not found */
    cover back;           /* of the disc's mesh, from the robot */
    ARRAY(wound) entries; /* the point with the least cable on the edge into each triangle */
    heap open;
    table least_by_edge;
    wound least, cusp; /* on any wall, and at any corner where two grown obstacles meet */
    int32_t least_wall, cusp_corner;
} winding;

static wound move_to(const winding *w, wound from, point to) {
    lift cable = cover_advance(w->cables, from.cable, to);
    return (wound){from.node, cable, cover_distance(w->cables, cable)};
}

static lift advance_cable(void *cables, lift last, point to) {
    return cover_advance(cables, last, to);
}

static wound least_on_edge(const winding *w, wound from, int32_t edge) {
    vec a = vec_of(mesh_origin(w->mesh, edge)), b = vec_of(mesh_destination(w->mesh, edge));
    from.cable =
        cover_nearest_between(w->cables, from.cable, a, b, advance_cable, w->cables, &from.length);
    return from;
}

static void offer_least(winding *w, wound here, int32_t wall) {
    if (here.length < w->least.length) {
        w->least = here;
        w->least_wall = wall;
    }
}

static void try_wall(winding *w, wound from, int32_t edge) {
    int32_t wall = mesh_origin_corner(w->mesh, edge);
    wound at_corner = move_to(w, from, mesh_origin(w->mesh, edge));
    if (wall >= w->mesh->convex_count && at_corner.length < w->cusp.length) {
        w->cusp = at_corner;
        w->cusp_corner = wall;
    }
    offer_least(w, at_corner, wall);
    wound beside = least_on_edge(w, from, edge);
    if (beside.length < w->least.length - ROUNDING) {
        place on_wall = mesh_place_on_wall(w->mesh, wall, vec_of(beside.cable.at));
        if (on_wall.triangle == edge / 3) {
            offer_least(w, move_to(w, beside, on_wall.at), wall);
        }
    }
}

static void expand(winding *w, wound here) {
    int32_t triangle = cover_triangle(&w->back, here.node);
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        int32_t twin = mesh_twin(w->mesh, edge);
        if (twin == NONE) {
            if (!w->skips_walls) {
                try_wall(w, here, edge);
            }
        } else if (twin != w->back.nodes.items[here.node].back) {
            wound next = least_on_edge(w, here, edge);
            if (w->skips_walls) {
                offer_least(w, next, NONE);
            }
            next.node = cover_enter(&w->back, here.node, twin);
            PUSH(w->scope, w->entries, next);
            heap_push(w->scope, &w->open, next.length, w->entries.count - 1);
        }
    }
}

/* A lap the wrong way around a thin post adds next to no cable, so there would be countless such
 * laps. On a lap the right way, each edge is crossed with less cable than before. */
static bool is_wrong_lap(winding *w, wound here) {
    uint64_t key = (uint64_t)w->back.nodes.items[here.node].entry + 1;
    const double *before = table_get(&w->least_by_edge, key);
    if (before && here.length > *before + 1) {
        return true;
    }
    table_put(w->scope, &w->least_by_edge, key,
              before ? lesser(*before, here.length) : here.length);
    return false;
}

static bool has_root(const winding *w, wound here) {
    const planner *p = w->planner;
    lift root = p->configs.root_cable;
    return cover_triangle(&w->back, here.node) == p->home.triangle &&
           cover_advance_to_place(w->cables, here.cable, cover_place(w->cables, root)).node ==
               root.node;
}

/* The disc's shortest way between two states stays within one thickness of the taut line between
 * them. (Its distance from that line is convex where it runs straight, so is greatest where it
 * turns around an obstacle, and the line passes between the two.) Along the line the cable is
 * convex. So the way on to the root, or to less cable, takes at most a thickness more than its
 * ends. */
static double most_of_interest(const winding *w) {
    const planner *p = w->planner;
    return greater(w->least.length, p->configs.root_length) + p->space->thickness + ROUNDING;
}

/* Returns the root's node in `back`, or NONE. */
static int32_t wind_in(winding *w, wound here) {
    for (;;) {
        if (w->seeks_root && has_root(w, here)) {
            return here.node;
        }
        expand(w, here);
        do {
            planner_check_time(w->planner);
            if (w->open.count == 0 || heap_least(&w->open) > most_of_interest(w)) {
                return NONE;
            }
            here = w->entries.items[heap_pop(&w->open).item];
        } while (is_wrong_lap(w, here));
    }
}

/* Across a slit, two grown outlines make no cusp: each runs straight on past its corner. */
static narrow_gap find_gap(const winding *w) {
    const planner *p = w->planner;
    narrow_gap found = {.at = vec_of(p->anchor.at)};
    if (w->least.length > p->space->thickness) {
        found = w->cusp.length <= w->least.length + p->space->thickness - p->space->radius
                    ? gap_behind_cusp(p, w->cusp_corner)
                    : gap_behind_wall(p, w->least_wall, w->least.cable.at);
    }
    found.cable = w->least.length;
    return found;
}

static winding winding_open(planner *p, place robot, bool seeks_root) {
    winding w = {p,          scope_open(p->scope),     p->space->mesh,         p->configs.cables,
                 seeks_root, .least.length = INFINITY, .cusp.length = INFINITY};
    cover_open(&w.back, w.scope, w.mesh, robot);
    return w;
}

double least_cable_near_home(planner *p) {
    winding w = winding_open(p, p->home, false);
    wind_in(&w, (wound){COVER_ROOT, p->configs.root_cable, 0});
    scope_close(w.scope);
    return w.least.length;
}

lift state_of_cable(planner *p, lift cable, place robot, bool may_move_root, narrow_gap *stop) {
    winding w = winding_open(p, robot, true);
    w.skips_walls = true;
    lift root = {p->home.at, wind_in(&w, (wound){COVER_ROOT, cable, 0})}, state = {robot.at, NONE};
    if (root.node == NONE) {
        scope_close(w.scope);
        w = winding_open(p, robot, true);
        root.node = wind_in(&w, (wound){COVER_ROOT, cable, 0});
    }
    if (root.node == NONE) {
        *stop = find_gap(&w);
    }
    if (root.node == NONE && may_move_root) {
        root = (lift){w.least.cable.at, w.least.node};
        p->home = cover_place(&w.back, root);
        config_cover_hold(&p->configs, p->home, w.least.cable);
    }
    if (root.node != NONE) {
        cover *paths = &p->configs.paths;
        state = cover_replay(paths, cover_origin(paths), &w.back, root, cover_origin(&w.back));
    }
    scope_close(w.scope);
    return state;
}
