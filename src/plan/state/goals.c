#include "plan/state/goals.h"

#include "geometry/locate.h"
#include "plan/core/request.h"
#include "plan/state/snap.h"

/* Where obstacles touch at a point, the side of them that is nearest to home. */
static place nearest_side(planner *p, place at) {
    const mesh *m = p->space->mesh;
    index_list corners = mesh_corners_at(p->scope, m, at);
    double least = INFINITY;
    for (int32_t i = 0; corners.count > 1 && i < corners.count; i++) {
        place side = mesh_corner_place(m, corners.items[i]);
        double distance = m->components[side.triangle] == m->components[p->home.triangle]
                              ? cable_bound_to(p, side)
                              : INFINITY;
        at = distance < least ? side : at;
        least = lesser(least, distance);
    }
    return at;
}

goal *snap_goals(planner *p) {
    goal *goals = NEW(p->scope, goal, p->request.goal_count);
    for (int32_t i = 0; i < (int32_t)p->request.goal_count; i++) {
        snapped_point found =
            snap_robot(p, p->request.goals[i], NULL, request_goal_field(p->scope, &p->request, i));
        goals[i] = (goal){i, found.problem ? found.robot : nearest_side(p, found.robot),
                          found.problem, NULL, false};
    }
    return goals;
}

void goal_settle(planner *p, goal *g, doors *known, bool is_known_too_short) {
    tether_skipped entry = {.goal = (size_t)g->index};
    if (g->problem == TETHER_REASON_NONE) {
        g->set = shortest_config(p, g->place);
        if (g->set->states[0].cable <= p->limit) {
            return;
        }
        g->problem = TETHER_REASON_TETHER_TOO_SHORT;
        entry.required_tether_length = planner_to_world(p, g->set->states[0].cable);
        entry.unproven = !is_known_too_short && g->set->unlisted_from <= p->limit;
    } else if (g->problem == TETHER_REASON_DISCONNECTED) {
        entry.sufficient_tolerance = tolerance_that_connects(p, known, g->place.at);
    }
    entry.reason = g->problem;
    planner_skip(p, entry);
}
