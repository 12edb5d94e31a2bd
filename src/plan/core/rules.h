/* The rules that a cable must keep, other than its length. Searches ask only here, and in steps.h
 * about what happens between two states. */
#pragma once

#include "plan/core/planner.h"

/* Whether the request has no such rule, so that the tests below may be skipped. */
bool planner_limits_only_length(const planner *p);

/* Whether a goal may be visited in this state: the paper's admissibility. */
bool planner_admits(planner *p, lift state);

/* Whether a lift in `configs->cables` meets the rules that read the same from either end. GCP may
 * root that cover at the goal instead of the anchor. */
bool cable_meets_constraints(const planner *p, config_cover *configs, budget *b, lift cable);

/* False if every cable breaks a rule that goes on tautly from this vertex of `configs->paths`, and
 * ends within `far_reach` of `far_end`. */
bool cable_may_go_on(const planner *p, config_cover *configs, int32_t vertex, point far_end,
                     double far_reach);

/* What a cached list owes to the rules. It is compared as bytes, so it has no padding. */
typedef struct rules_key {
    int32_t may_cross;
} rules_key;

rules_key rules_key_of(const planner *p);
