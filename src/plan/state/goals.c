#include "plan/state/goals.h"

#include "geometry/mesh/locate.h"
#include "plan/core/request.h"
#include "plan/core/rules.h"
#include "plan/core/time_limit.h"
#include "plan/report/report.h"
#include "plan/state/kept_out.h"
#include "plan/state/points/snap.h"
#include "plan/state/trapped.h"
#include "plan/state/wrap_refusal.h"
#include "plan/zones/arrival.h"

static void prefer_nearer(planner *p, place side, double *least, place *at) {
    const mesh *m = p->space->mesh;
    if (m->components[side.triangle] == m->components[p->home.triangle]) {
        double distance = cable_bound_to(p, side);
        *at = distance < *least ? side : *at;
        *least = lesser(*least, distance);
    }
}

/* Where obstacles touch at a point, or on a wall without thickness: the side nearest to home. */
static place nearest_side(planner *p, tether_point wanted, place at) {
    const mesh *m = p->space->mesh;
    index_list corners = mesh_corners_at(p->scope, m, at);
    place other = snap_other_side(p, wanted, at);
    double least = INFINITY;
    for (int32_t i = 0; corners.count > 1 && i < corners.count; i++) {
        prefer_nearer(p, mesh_corner_place(m, corners.items[i]), &least, &at);
    }
    if (other.triangle != NONE) {
        prefer_nearer(p, at, &least, &at);
        prefer_nearer(p, other, &least, &at);
    }
    return at;
}

void goal_keep_out(planner *p, goal *g) {
    if (!p->zones || g->problem != TETHER_REASON_NONE) {
        return;
    }
    const tether_request *r = &p->request;
    bool is_finish = g->index == NONE;
    if (!kept_out_snap(p, is_finish ? r->target.position : r->goals[g->index],
                       is_finish ? "/finish" : request_goal_field(p->scope, r, g->index),
                       &g->place)) {
        g->problem = TETHER_REASON_KEPT_OUT;
    }
}

goal *snap_goals(planner *p) {
    goal *goals = NEW(p->scope, goal, p->request.goal_count);
    for (int32_t i = 0; i < (int32_t)p->request.goal_count; i++) {
        snapped_point found =
            snap_robot(p, p->request.goals[i], request_goal_field(p->scope, &p->request, i));
        goals[i] = (goal){
            i, found.problem ? found.robot : nearest_side(p, p->request.goals[i], found.robot),
            .problem = found.problem};
        goal_keep_out(p, &goals[i]);
    }
    return goals;
}

static tether_skipped settle_connected(planner *p, goal *g, bool is_ruled_out) {
    tether_skipped entry = {.goal = (size_t)g->index};
    g->set = shortest_allowed_config(p, g->place);
    if (g->set->count == 0) {
        entry.reason = TETHER_REASON_SELF_CROSSING;
    } else if (g->set->states[0].cable > p->limit) {
        entry.reason = TETHER_REASON_TETHER_TOO_SHORT;
        entry.required_tether_length = planner_to_world(p, g->set->states[0].cable);
    }
    entry.unproven =
        entry.reason != TETHER_REASON_NONE && !is_ruled_out && g->set->unlisted_from <= p->limit;
    return entry;
}

/* Zones may bar the way to a state that is admissible, or make it take more cable. A goal that is
 * refused without them is refused as surely with them. */
static void settle_among_zones(planner *p, goal *g, bool is_ruled_out, tether_skipped *entry) {
    if (entry->reason == TETHER_REASON_CABLE_NOT_ALLOWED) { /* its cure took no account of them */
        entry->required_tether_length = entry->required_wrap_limit = 0;
    }
    if ((entry->reason != TETHER_REASON_NONE && entry->reason != TETHER_REASON_TETHER_TOO_SHORT) ||
        !g->set || g->set->count == 0) {
        return;
    }
    arrival found = arrival_find(p, g->place, g->set);
    is_ruled_out |= found.is_ruled_out || (entry->reason != TETHER_REASON_NONE && !entry->unproven);
    *entry = (tether_skipped){.goal = entry->goal};
    g->reached = found.state;
    if (found.state.node != NONE && g->set->states[0].cable > p->limit) {
        g->set = config_set_of_one(p, found.state);
    } else if (found.state.node == NONE) {
        bool is_far = found.cable < INFINITY;
        entry->reason = is_far ? TETHER_REASON_TETHER_TOO_SHORT : TETHER_REASON_KEPT_OUT;
        entry->required_tether_length = is_far ? planner_to_world(p, found.cable) : 0;
        entry->unproven = !is_ruled_out;
    }
}

static _Noreturn void refuse_finish(planner *p, const goal *g, tether_skipped entry) {
    if (!p->zones) { /* a cable that is short enough was found before */
        planner_out_of_time(p, p->scope);
    }
    const char *why =
        entry.reason == TETHER_REASON_TOO_MUCH_WRAP ? describe_wrap_refusal(p, &entry)
        : entry.reason != TETHER_REASON_TETHER_TOO_SHORT
            ? describe_problem(entry.reason)
            : scope_format(p->scope,
                           "needs %.10g of cable by the best way found around keep_out, but "
                           "tether_length is %.10g. Lengthen it or finish elsewhere",
                           entry.required_tether_length, p->request.tether_length);
    report_refuse(p, vec_of(g->place.at), TETHER_UNREACHABLE, "/finish", "The finish %s.%s", why,
                  entry.unproven ? " It is not proven that there is no other way." : "");
}

void goal_settle(planner *p, goal *g, tolerance_trials *known, bool is_ruled_out) {
    tether_skipped entry = {.goal = (size_t)g->index, .reason = g->problem};
    if (g->problem == TETHER_REASON_NONE) {
        if (!g->set || g->set->count == 0) {
            entry = (planner_limits_wrap(p) ? settle_within_wrap : settle_connected)(p, g,
                                                                                     is_ruled_out);
        }
        if (p->zones) {
            settle_among_zones(p, g, is_ruled_out, &entry);
            blame_wrap_among_zones(p, g, &entry);
        }
    } else if (g->problem == TETHER_REASON_DISCONNECTED) {
        entry.sufficient_tolerance = tolerance_that_connects(p, known, g->place.at);
    }
    g->problem = entry.reason;
    if (g->problem == TETHER_REASON_NONE) {
        return;
    }
    if (g->index == NONE) {
        refuse_finish(p, g, entry);
    }
    report_skip(p, entry);
}

/* Whether the trap is all that keeps the robot from the skipped goals. */
static bool trap_bars_skipped(planner *p) {
    int32_t count = p->report->skipped.count;
    tether_point *positions = NEW(p->scope, tether_point, count);
    for (int32_t i = 0; i < count; i++) {
        const tether_skipped *entry = p->report->skipped.items[i];
        if (entry->reason == TETHER_REASON_KEPT_OUT) {
            return false;
        }
        positions[i] = p->request.goals[entry->goal];
    }
    return trap_bars(p, positions, count);
}

void goals_blame_trap(planner *p) {
    if (!report_refuses(p) || !trap_bars_skipped(p)) {
        return;
    }
    const tether_skipped *first = p->report->skipped.items[0];
    const char *what = scope_format(p->scope, "goal %zu", first->goal);
    if (first->reason == TETHER_REASON_TETHER_TOO_SHORT) {
        what = scope_format(p->scope, "%s on less than %.10g of cable", what,
                            first->required_tether_length);
    } else if (first->reason == TETHER_REASON_SELF_CROSSING) {
        what = scope_format(p->scope, "%s without the cable crossing itself", what);
    } else if (first->reason == TETHER_REASON_TOO_MUCH_WRAP ||
               first->reason == TETHER_REASON_CABLE_NOT_ALLOWED) {
        return; /* the trap may not be all that is in the way */
    }
    what = first->unproven
               ? scope_format(p->scope, "%s (by any way found; this is not proven)", what)
               : what;
    trap_refuse(p, request_goal_field(p->scope, &p->request, (int32_t)first->goal), what);
}
