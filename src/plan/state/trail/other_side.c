#include "plan/state/trail/other_side.h"

#include "base/table.h"
#include "geometry/mesh/locate.h"
#include "plan/core/time_limit.h"
#include "plan/state/points/snap.h"
#include "plan/state/trail/given_bends.h"

/* A side is a rival if it is at most this many times as far from the given line. */
enum { RIVAL_RATIO = 2 };

/* A part of the free line that is off the given one. */
typedef struct detour {
    cell before;
    int32_t last_segment;
    double deviation;
    int32_t deepest; /* the cell of that */
} detour;

/* Floods the diagram beside the detour. Two ways into one cell enclose an obstacle. */
static bool has_rival(planner *p, point_span given, detour d) {
    scope *s = scope_open(p->scope);
    const mesh *m = p->map->mesh;
    ARRAY(cell) stack = {0};
    table nodes = {0};
    bool is_found = false;
    PUSH(s, stack, d.before);
    while (stack.count > 0 && !is_found) {
        planner_check_time(p);
        cell here = stack.items[--stack.count], moves[MOST_MOVES];
        int32_t known = NONE;
        if (table_get_index(&nodes, pair_key(here.segment, here.triangle), &known)) {
            is_found = known != here.node;
            continue;
        }
        table_put_index(s, &nodes, pair_key(here.segment, here.triangle), here.node);
        int count = here.segment < given.count - 1 ? cell_moves(m, here, NONE, moves) : 0;
        for (cell *to = moves; to < moves + count; to++) {
            if (to->segment <= d.last_segment &&
                cell_cost(m, given, *to) <= RIVAL_RATIO * d.deviation) {
                cell_enter(p->configs.cables, to);
                PUSH(s, stack, *to);
            }
        }
    }
    scope_close(s);
    return is_found;
}

/* The point of the given line that is nearest to where a cell was entered. */
static vec entered_at(const mesh *m, point_span given, cell at) {
    vec from = vec_of(given.points[at.segment]);
    if (at.entry == NONE) {
        return from;
    }
    vec to = vec_of(given.points[at.segment + 1]);
    vec a = vec_of(mesh_origin(m, at.entry)), b = vec_of(mesh_destination(m, at.entry));
    bool is_by_a = distance_to_segment(a, from, to) < distance_to_segment(b, from, to);
    return nearest_on_segment(is_by_a ? a : b, from, to);
}

doubt other_side_of_line(planner *p, point_span given, const cell *cells, int32_t last) {
    const mesh *m = p->map->mesh;
    detour d = {.last_segment = cells[last].segment};
    for (int32_t i = last; i != NONE; i = cells[i].parent) {
        double cost = cells[i].parent == NONE ? 0 : cell_cost(m, given, cells[i]);
        if (cost > d.deviation) {
            d.deviation = cost;
            d.deepest = i;
        } else if (cost == 0) {
            d.before = cells[i];
            if (d.deviation > GRAZE && has_rival(p, given, d)) {
                return (doubt){true, entered_at(m, given, cells[d.deepest])};
            }
            d = (detour){.last_segment = cells[i].segment};
        }
    }
    return (doubt){0};
}

/* The first position that is this far from the one at `index`, going by `step`, or the end. */
static point position_beyond(point_span trail, int32_t index, int32_t step, double distance) {
    enum { MOST_STEPS = 256 };
    int32_t at = index;
    for (int i = 0; i < MOST_STEPS && at + step >= 0 && at + step < trail.count &&
                    point_distance(trail.points[at], trail.points[index]) < distance;
         i++) {
        at += step;
    }
    return trail.points[at];
}

/* The robot was not there, so the position must move to one side or the other. */
static doubt other_side_of_position(const planner *p, point_span trail, int32_t index) {
    vec at = vec_of(trail.points[index]), wall;
    double radius = p->space->radius;
    if (mesh_nearest_wall_point(p->map->mesh, at, radius / 2, &wall) == NONE ||
        mesh_locate(p->map->mesh, trail.points[index], NONE).triangle == NONE) {
        return (doubt){0};
    }
    double move = lesser(snap_distance(p), RIVAL_RATIO * (radius - vec_distance(at, wall)));
    point across = point_nearest(vec_step(at, vec_heading(at, wall), move));
    return (doubt){mesh_locate(p->space->mesh, across, NONE).triangle != NONE &&
                       could_drive(p, position_beyond(trail, index, -1, 2 * move), across) &&
                       could_drive(p, across, position_beyond(trail, index, 1, 2 * move)),
                   wall};
}

doubt other_side_of_positions(planner *p, point_span trail) {
    doubt found = {0};
    if (p->space->radius == 0 || snap_distance(p) <= p->space->radius) {
        return found;
    }
    for (int32_t i = first_position(p, trail); i < trail.count - 1 && !found.is_open; i++) {
        planner_check_time(p);
        found = is_on_corner(p, trail.points[i]) ? found : other_side_of_position(p, trail, i);
    }
    return found;
}
