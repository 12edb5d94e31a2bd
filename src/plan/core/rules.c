#include "plan/core/rules.h"

bool planner_limits_only_length(const planner *p) {
    return p->request.allow_self_crossing;
}

bool cable_meets_constraints(const planner *p, config_cover *configs, budget *b, lift cable) {
    return p->request.allow_self_crossing || !cable_crosses_itself(configs, b, cable);
}

bool cable_may_go_on(const planner *p, config_cover *configs, int32_t vertex, point far_end,
                     double far_reach) {
    return p->request.allow_self_crossing ||
           !config_must_cross(configs, vertex, far_end, far_reach);
}

bool planner_admits(planner *p, lift state) {
    if (state.node == NONE) {
        return false;
    }
    /* The cable is no longer than the path, since it could lie along it. */
    double at_most = p->configs.root_length + cover_distance(&p->configs.paths, state);
    if (at_most <= p->limit && planner_limits_only_length(p)) {
        return true;
    }
    lift cable = config_cable(&p->configs, state);
    return cover_distance(p->configs.cables, cable) <= p->limit &&
           cable_meets_constraints(p, &p->configs, &p->budget, cable);
}

rules_key rules_key_of(const planner *p) {
    return (rules_key){p->request.allow_self_crossing};
}
