/* Holds a given start or end against the rules on wrap. */
#pragma once

#include "plan/core/planner.h"

/* Warns of a start that breaks a rule, and lets the first leg keep what it has. */
void allow_start_wrap(planner *p, lift start);

/* Fails unless a plan may end in this state. */
void require_end_wrap(planner *p, lift state, const char *pointer);

/* Rounded up, so that the printed limit is enough. */
static inline double enough_wrap(double wrap) {
    return ceil(wrap * 1e4) / 1e4;
}
