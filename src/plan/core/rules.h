/* Whether a state or a cable keeps the rules; steps.h asks that of the way between two states. A
 * limit on a `wrapping` holds along every leg too, so other folders also compare with it. */
#pragma once

#include "plan/core/planner.h"

/* Whether the request has no such rule, so that the tests below may be skipped. */
bool planner_limits_only_length(const planner *p);

/* Whether the shortest motion between two admissible states keeps the rules all along. */
bool planner_rules_are_convex(const planner *p);

/* Whether there is a wrap limit or a protected shape. These hold all along the taut path from home,
 * so the cover of paths must have its root there. */
static inline bool planner_limits_wrap(const planner *p) {
    return !wrapping_is_within(ANY_WRAP, p->most_wrap);
}

/* Whether a goal may be visited in this state: the paper's admissibility. */
bool planner_admits(planner *p, lift state);
/* The same in a cover like the planner's. */
bool rules_admit(const planner *p, config_cover *configs, budget *b, lift state);

/* Only the part about wrap. */
bool rules_keep_wrap(const planner *p, config_cover *configs, lift state);

/* False if no shortest leg to an admissible state passes this vertex of the planner's paths. */
bool rules_let_leg_pass(planner *p, int32_t vertex);

/* Whether a lift in `configs->cables` meets the rules that read the same from either end. GCP may
 * root that cover at the goal instead of the anchor. */
bool cable_keeps_rules(const planner *p, config_cover *configs, budget *b, lift cable);

/* False if every cable breaks a rule that goes on tautly from this vertex of `configs->paths`, and
 * ends within `far_reach` of `far_end`. */
bool cable_may_go_on(const planner *p, config_cover *configs, int32_t vertex, point far_end,
                     double far_reach);

/* What a cached list owes to the rules. It is compared as bytes, so it has no padding. Protected
 * shapes are not in it, since they make a map of their own. */
typedef struct rules_key {
    double most_wrap;
    int64_t may_cross;
} rules_key;

rules_key rules_key_of(const planner *p);
