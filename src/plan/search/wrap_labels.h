/* Under a rule on wrap the shortest way to a tangent may not do, so a search keeps each way that no
 * other beats in length, cable and wrap together (a multi-objective label-setting search).
 *
 * Wrap also depends on the direction in which a way leaves. So one way beats another for all turns
 * that are at least so sharp, and directions are measured by the turn that is left to the wall. */
#pragma once

#include "plan/core/rules.h"

typedef struct wrap_label {
    double length, cable, wrap;
    double turn_left;
    int32_t next; /* at the same tangent */
} wrap_label;

typedef struct wrap_labels {
    scope *scope;
    config_cover *configs;
    wrapping most;
    int32_t *first; /* by tangent; 0 stands for none */
    ARRAY(wrap_label) all;
} wrap_labels;

/* Whether a way that is beaten is needless for certain. A disc's cable may pass beside the tangent,
 * and the better way may cross itself. */
static inline bool wrap_labels_are_exact(const planner *p) {
    return !config_cover_is_disc(&p->configs) && p->request.allow_self_crossing;
}

wrap_labels *wrap_labels_open(scope *s, config_cover *configs, wrapping most);

/* Notes a way that has come to a tangent with this cable. Earlier ways beat it in all directions
 * with at most the turn left that this returns, which may be infinite. */
double wrap_labels_pass(wrap_labels *l, int32_t tangent, lift cable, double length);

/* Whether the direction from a tangent to a point is among those that are beaten. */
bool wrap_labels_beat(const wrap_labels *l, int32_t tangent, double up_to, point to);
