#include "plan/search/leg_cable.h"

#include "plan/core/rules.h"

bool leg_cable_can_fit(planner *p, goal_costs *to, double cable, int32_t tangent) {
    double limit = config_bound_limit(&p->configs, p->limit);
    cost_to_go *cables = goal_cost_to_go(p, to, CABLE_BOUND);
    return cable + cost_to_go_settle(cables, tangent, limit - cable) <= limit;
}

bool leg_may_come_to(const planner *p, point at) {
    double limit = p->limit + p->overdraw + convexity_slack(p->space);
    point span = point_minus(at, p->anchor.at);
    return (double)point_dot(span, span) <= limit * limit;
}

bool leg_may_pass(planner *p, int32_t vertex) {
    double limit = config_bound_limit(&p->configs, p->limit) + p->overdraw;
    return (p->configs.paths.nodes.items[vertex].distance <= limit ||
            config_cable_bound(&p->configs, vertex) <= limit + convexity_slack(p->space)) &&
           rules_let_leg_pass(p, vertex);
}
