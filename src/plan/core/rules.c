#include "plan/core/rules.h"

bool planner_limits_only_length(const planner *p) {
    return p->request.allow_self_crossing && !planner_limits_wrap(p);
}

bool planner_rules_are_convex(const planner *p) {
    return p->request.allow_self_crossing;
}

bool cable_keeps_rules(const planner *p, config_cover *configs, budget *b, lift cable) {
    return p->request.allow_self_crossing || !cable_crosses_itself(configs, b, cable);
}

static bool wrap_may_go_on(wrapping most, config_cover *configs, int32_t vertex, point far_end) {
    return wrapping_is_within(config_wrapping_to_vertex(configs, vertex), most) &&
           (most.angle == INFINITY || config_least_wrap(configs, vertex, far_end) <= most.angle);
}

bool cable_may_go_on(const planner *p, config_cover *configs, int32_t vertex, point far_end,
                     double far_reach) {
    return (!planner_limits_wrap(p) || wrap_may_go_on(p->most_wrap, configs, vertex, far_end)) &&
           (p->request.allow_self_crossing ||
            !config_must_cross(configs, vertex, far_end, far_reach));
}

bool rules_let_leg_pass(planner *p, int32_t vertex) {
    return !planner_limits_wrap(p) ||
           wrapping_is_within(config_wrapping_to_vertex(&p->configs, vertex), p->wrap_on_legs);
}

bool rules_keep_wrap(const planner *p, config_cover *configs, lift state) {
    return !planner_limits_wrap(p) ||
           wrapping_is_within(config_wrapping(configs, state, 0), p->most_wrap);
}

bool rules_admit(const planner *p, config_cover *configs, budget *b, lift state) {
    if (state.node == NONE || !rules_keep_wrap(p, configs, state)) {
        return false;
    }
    /* The cable is no longer than the path, since it could lie along it. */
    double at_most = configs->root_length + cover_distance(&configs->paths, state);
    if (at_most <= p->limit && p->request.allow_self_crossing) {
        return true;
    }
    lift cable = config_cable(configs, state);
    return cover_distance(configs->cables, cable) <= p->limit &&
           cable_keeps_rules(p, configs, b, cable);
}

bool planner_admits(planner *p, lift state) {
    return rules_admit(p, &p->configs, &p->budget, state);
}

rules_key rules_key_of(const planner *p) {
    return (rules_key){p->most_wrap.angle, p->request.allow_self_crossing};
}
