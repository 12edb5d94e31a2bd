/* The two tasks of one leg: to a point (TP), and to a state (TR). */
#include "plan/gcp/config_cache.h"
#include "plan/output/result.h"
#include "plan/search/tp_search.h"
#include "plan/state/pose.h"
#include "plan/tasks/solve.h"

/* A step comes with up to two cover nodes and their cables, in arrays that may be half empty. */
enum { MAX_STEPS = 1500000, BYTES_PER_STEP = 700 };

void task_tp(planner *p) {
    lift start = pose_state(p, &p->request.start, "/start");
    const goal *g = snap_goals(p);
    if (g->problem != TETHER_REASON_NONE) {
        result_skip(p, 0, g->problem, 0);
        return;
    }
    budget_set_deadline(&p->budget, planner_deadline(p, 1));
    goal_costs target = {.scope = p->scope, .place = g->place, .focus = &start.at};
    tp_leg leg =
        tp_search(p, start, &target,
                  (int32_t)lesser(MAX_STEPS, (double)scope_room(p->scope) / BYTES_PER_STEP));
    if (leg.end.node == NONE) {
        double cable = 0;
        leg.end = shortest_config(p, g->place, &cable);
        if (cable > p->limit) {
            result_skip(p, 0, TETHER_REASON_TETHER_TOO_SHORT, cable);
            return;
        }
        leg.bound = leg.bound < INFINITY ? leg.bound : 0;
    }
    result_plan(p, start, &(leg_end){leg.end, 0}, 1,
                greater(leg.bound, point_distance(start.at, g->place.at)));
}

void task_tr(planner *p) {
    lift start = pose_state(p, &p->request.start, "/start");
    lift target = pose_state(p, &p->request.target, "/target");
    p->stats->ups++;
    result_plan(p, start, &(leg_end){target, NONE}, 1, INFINITY);
    if (!p->request.allow_self_crossing && p->result->end->self_crossing) {
        planner_warn(
            p, "self_crossing_target",
            "The target's cable crosses itself; allow_self_crossing applies only to goals.");
    }
}
