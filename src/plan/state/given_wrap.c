#include "plan/state/given_wrap.h"

#include "plan/core/rules.h"
#include "plan/report/report.h"

/* NULL if the state keeps the rules, but for what printing its position may have lost. */
static const char *describe_fault(planner *p, lift state, const char *name) {
    config_cover *c = &p->configs;
    wrapping w = cable_wrapping(c, config_cable(c, state), GRAZE);
    const char *when = "";
    if (wrapping_is_within(w, p->most_wrap)) {
        w = config_wrapping(c, state, GRAZE);
        when = " on every way between there and home";
    }
    if (wrapping_is_within(w, p->most_wrap)) {
        return NULL;
    }
    return w.on_protected
               ? scope_format(p->scope, "The cable of %s bends around a shape in protected%s.",
                              name, when)
               : scope_format(p->scope,
                              "The cable of %s wraps %.10g radians%s, but wrap_limit is %.10g.",
                              name, enough_wrap(w.angle), when, p->request.wrap_limit);
}

static void allow_on_legs(planner *p, lift state) {
    p->wrap_on_legs = wrapping_worst(p->wrap_on_legs, config_wrapping(&p->configs, state, 0));
}

void allow_start_wrap(planner *p, lift start) {
    if (!planner_limits_wrap(p)) {
        return;
    }
    const char *fault = describe_fault(p, start, "the start");
    allow_on_legs(p, start);
    if (fault) {
        report_warn(p, "start_breaks_rule", "%s The rule holds from the first stop on.", fault);
    }
}

void require_end_wrap(planner *p, lift state, const char *pointer) {
    if (!planner_limits_wrap(p)) {
        return;
    }
    const char *fault = describe_fault(p, state, scope_format(p->scope, "the %s", pointer + 1));
    allow_on_legs(p, state);
    if (fault) {
        report_refuse(p, vec_of(state.at), TETHER_INVALID_TETHER, pointer,
                      "%s End in another state, or ease that rule.", fault);
    }
}
